/** Vectors of one size, end to end. */
export interface Vectors {
  size: number;
  values: Float32Array;
}

export function countOf({ size, values }: Vectors): number {
  return values.length / size;
}

/** A view, not a copy. */
export function vectorAt({ size, values }: Vectors, index: number): Float32Array {
  return values.subarray(index * size, (index + 1) * size);
}

export function joinVectors(size: number, rows: readonly ArrayLike<number>[]): Vectors {
  const values = new Float32Array(rows.length * size);
  for (const [index, row] of rows.entries()) values.set(row, index * size);
  return { size, values };
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** Scales the vector to length 1, in place. False for a vector of zeros, which has no direction. */
export function normalise(vector: Float32Array): boolean {
  const length = Math.sqrt(dot(vector, vector));
  if (length === 0) return false;
  for (let at = 0; at < vector.length; at++) vector[at] /= length;
  return true;
}
