import { binColumn } from "../dense/bins.ts";
import { type Kernel, loadKernel } from "../kernel.ts";
import { LEAF, type Tree } from "./ensemble.ts";
import base64 from "./kernel/index.wasm";

export interface TreeRules {
  readonly depth: number;
  readonly leastLeafRows: number;
  /** Added to the weight of every node, which pulls the values of small leaves towards 0. */
  readonly penalty: number;
  /** How many columns, drawn at random, each node chooses from. */
  readonly columnsPerNode: number;
}

/** The training rows as a byte a value, row after row. */
export interface BinnedRows {
  readonly count: number;
  readonly bins: Uint8Array;
  /** Those of each column. */
  readonly edges: readonly Float32Array[];
}

interface Functions {
  setData(bins: number, columns: number, moments: number, used: number): void;
  setRules(depth: number, leastLeafRows: number, penalty: number, columns: number, columnsPerNode: number): void;
  setRoom(nodes: number, histograms: number, spare: number, columnOrder: number, cut: number): void;
  grow(rows: number, end: number, fitted: number, seed: number): number;
}

/** The kernel's layout, in cells of four bytes. */
const MOMENTS = 4;
const HISTOGRAM = 1040;
const NODE = { cells: 16, column: 8, bin: 9, child: 10, value: 11 };
const USED_BITS = 8;

export function binRows(columns: readonly Float32Array[], count: number): BinnedRows {
  const bins = new Uint8Array(count * columns.length);
  const edges = columns.map((values, column) => {
    const binned = binColumn(values);
    for (let row = 0; row < count; row++) bins[row * columns.length + column] = binned.bins[row];
    return binned.edges;
  });
  return { count, bins, edges };
}

/**
 * Grows the trees of every tree model, for quantities and classes alike. A cut lowers the squared error most, which for
 * targets of 0 and 1 ranks cuts as Gini impurity does.
 */
export class TreeBuilder {
  /** By row: the value of its leaf in the last tree, if it was in that tree's sample. */
  readonly fitted: Float32Array;
  private readonly kernel: Kernel<
    Functions,
    "nodes" | "moments" | "histograms" | "fitted",
    "bins" | "rows" | "spare" | "order" | "used" | "cut"
  >;
  private readonly moments: Float32Array;
  private readonly rows: Uint32Array;
  private size = 0;

  /** `centre` is about the mean target. Sums are taken from it, so that they keep their precision. */
  constructor(
    private readonly data: BinnedRows,
    { depth, leastLeafRows, penalty, columnsPerNode }: TreeRules,
    private readonly centre = 0,
  ) {
    const { count, bins } = data;
    const columns = data.edges.length;
    const histograms = columnsPerNode < columns ? 1 : columns * (2 + Math.min(depth, 32 - Math.clz32(count)));
    this.kernel = loadKernel(base64, {
      // The kernel takes address 0 for no node, so the nodes must not come first.
      floats: {
        histograms: (1 + histograms) * HISTOGRAM,
        nodes: (2 * count + 1) * NODE.cells,
        moments: count * MOMENTS,
        fitted: count,
      },
      integers: {
        bins: Math.ceil(bins.length / Uint32Array.BYTES_PER_ELEMENT),
        rows: count,
        spare: count + 1,
        order: columns,
        used: USED_BITS,
        cut: NODE.cells,
      },
    });
    const { functions, floats, integers } = this.kernel;
    ({ fitted: this.fitted, moments: this.moments } = floats);
    this.rows = integers.rows;
    new Uint8Array(integers.bins.buffer).set(bins, integers.bins.byteOffset);
    functions.setData(integers.bins.byteOffset, columns, floats.moments.byteOffset, integers.used.byteOffset);
    functions.setRules(Math.min(depth, count), leastLeafRows, penalty, columns, columnsPerNode);
    functions.setRoom(
      floats.nodes.byteOffset,
      floats.histograms.byteOffset,
      integers.spare.byteOffset,
      integers.order.byteOffset,
      integers.cut.byteOffset,
    );
  }

  /**
   * Puts a row into the next tree's sample, `copies` times. In boosting, `target` is what is left of it, and `weight`
   * the curvature of the loss.
   */
  add(row: number, target: number, weight: number, copies: number): void {
    const { moments } = this;
    moments[row * MOMENTS] = copies * (target - this.centre);
    moments[row * MOMENTS + 1] = copies * weight;
    moments[row * MOMENTS + 2] = copies;
    moments[row * MOMENTS + 3] = target;
    this.rows[this.size] = row;
    this.size += Math.sign(copies);
  }

  /** Uses up the sample. `seed` draws the columns. */
  grow(seed = 0): Tree {
    const { functions, floats } = this.kernel;
    const sample = this.rows.subarray(0, this.size);
    const count = functions.grow(
      sample.byteOffset,
      sample.byteOffset + sample.byteLength,
      this.fitted.byteOffset,
      seed,
    );
    this.size = 0;
    const fields = new Int32Array(floats.nodes.buffer, floats.nodes.byteOffset, count * NODE.cells);
    const tree = {
      columns: new Int16Array(count),
      thresholds: new Float32Array(count),
      children: new Int32Array(count),
      values: new Float32Array(count),
    };
    for (let node = 0, at = 0; node < count; node++, at += NODE.cells) {
      const column = fields[at + NODE.column];
      tree.columns[node] = column;
      if (column !== LEAF) tree.thresholds[node] = this.data.edges[column][fields[at + NODE.bin]];
      tree.children[node] = fields[at + NODE.child];
      tree.values[node] = floats.nodes[at + NODE.value];
    }
    return tree;
  }
}
