import { sortedSample } from "./table.ts";

export const MOST_BINS = 256;

/** A column as one byte a row. */
export interface BinnedColumn {
  readonly bins: Uint8Array;
  /** Bin b holds the values above edge b − 1, up to edge b. The last bin has no upper edge. */
  readonly edges: Float32Array;
}

/** A bin for each distinct value if they are few enough, and otherwise bins of about equal numbers of rows. */
export function binColumn(values: Float32Array, mostBins = MOST_BINS): BinnedColumn {
  const edges = edgesOf(sortedSample(values), mostBins);
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) bins[row] = binOf(edges, values[row]);
  return { bins, edges };
}

function edgesOf(sorted: Float32Array, mostBins: number): Float32Array {
  let distinct = 1;
  for (let index = 1; index < sorted.length; index++) if (sorted[index] !== sorted[index - 1]) distinct++;
  const rowsPerBin = distinct <= mostBins ? 1 : Math.ceil(sorted.length / mostBins);
  const edges: number[] = [];
  for (let index = 1, start = 0; index < sorted.length; index++) {
    if (sorted[index] === sorted[index - 1] || index - start < rowsPerBin) continue;
    const middle = Math.fround((sorted[index - 1] + sorted[index]) / 2);
    // Between neighbouring floats, the middle may round up to the higher one.
    edges.push(middle < sorted[index] ? middle : sorted[index - 1]);
    start = index;
  }
  return Float32Array.from(edges);
}

export function binOf(edges: Float32Array | Float64Array, value: number): number {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (value > edges[middle]) low = middle + 1;
    else high = middle;
  }
  return low;
}
