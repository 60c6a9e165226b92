import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { countOf, dot, joinVectors, type Vectors, vectorAt } from "./vectors.ts";

/** Added to every variance, as a share of the mean one, so that a direction that holds only noise stays small. */
const SHRINKAGE = 0.1;

/**
 * The linear map that turns centred points onto their principal axes, the widest first, and evens out their spread.
 * The fewer the points, the less it evens out: fully whitened, a handful of points would all be equally far apart.
 */
export function fitWhitening(points: Vectors): (vectors: Vectors) => Vectors {
  const { size } = points;
  const decomposition = new EigenvalueDecomposition(covarianceOf(points), { assumeSymmetric: true });
  const variances = decomposition.realEigenvalues;
  const meanVariance = variances.reduce((sum, variance) => sum + variance, 0) / size;
  const floor = meanVariance * (SHRINKAGE + size / countOf(points)) || 1;
  const axes = variances
    .map((variance, axis) => ({ variance, direction: decomposition.eigenvectorMatrix.getColumn(axis) }))
    .sort((a, b) => b.variance - a.variance)
    .map(({ variance, direction }) => Float32Array.from(direction, (value) => value / Math.sqrt(variance + floor)));
  return (vectors) => {
    const rows = Array.from({ length: countOf(vectors) }, (_, row) => vectorAt(vectors, row));
    return joinVectors(
      size,
      rows.map((row) => axes.map((axis) => dot(row, axis))),
    );
  };
}

function covarianceOf(points: Vectors): Matrix {
  const { size, values } = points;
  const sums = new Float64Array(size * size);
  for (let start = 0; start < values.length; start += size) {
    for (let row = 0; row < size; row++) {
      const value = values[start + row];
      for (let column = 0; column <= row; column++) sums[row * size + column] += value * values[start + column];
    }
  }
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) sums[column * size + row] = sums[row * size + column];
  }
  return Matrix.from1DArray(size, size, sums).div(countOf(points));
}
