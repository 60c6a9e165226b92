import { type Kernel, loadKernel, padded } from "../kernel.ts";
import { countOf, type Vectors, vectorAt } from "./vectors.ts";
import base64 from "./vectors.wasm";

interface Functions {
  squaredDistances(rows: number, rowsEnd: number, stride: number, vector: number, results: number): void;
}

/** Measures from any vector to each of some points, which it keeps a copy of. */
export class Distances {
  private readonly kernel: Kernel<Functions, "rows" | "vector" | "results", never>;

  constructor(points: Vectors) {
    const [count, stride] = [countOf(points), padded(points.size)];
    this.kernel = loadKernel(base64, {
      floats: { rows: padded(count) * stride, vector: stride, results: count },
      integers: {},
    });
    this.moveTo(points);
  }

  /** Takes as many points in place of the present ones. */
  moveTo(points: Vectors): void {
    const { rows, vector, results } = this.kernel.floats;
    for (let point = 0; point < results.length; point++) rows.set(vectorAt(points, point), point * vector.length);
  }

  /** They last until the next call. The rows lie first in the kernel's memory. */
  squaredFrom(from: Float32Array): Float32Array {
    const { rows, vector, results } = this.kernel.floats;
    vector.set(from);
    this.kernel.functions.squaredDistances(
      0,
      rows.byteLength,
      vector.byteLength,
      vector.byteOffset,
      results.byteOffset,
    );
    return results;
  }

  /** Of points that are equally near, the first. */
  nearestTo(vector: Float32Array): number {
    const distances = this.squaredFrom(vector);
    let nearest = 0;
    for (let point = 1; point < distances.length; point++) if (distances[point] < distances[nearest]) nearest = point;
    return nearest;
  }
}
