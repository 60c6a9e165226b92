import type { FileMetaData } from "hyparquet";
import { type ByteSource, sourceOf } from "../../bytes.ts";
import { excerpt } from "../../csv/cells.ts";
import { MAX_RECORD_BYTES } from "../../csv/dialect.ts";
import { InputError, messageOf } from "../../errors.ts";
import { codecNamed } from "../../parquet/codecs.ts";
import { MAX_PAGE_BYTES, PageReader } from "../../parquet/pages.ts";
import { readFooter } from "../../parquet/reader.ts";
import { quoted } from "../../text/shorten.ts";
import { headOf, type Input, inputOf } from "../input.ts";
import { sampleNamed, unusedColumnsWarning } from "../nested.ts";
import {
  BATCH_ROWS,
  Fault,
  type FileRecord,
  HEAD_BYTES,
  RAW_BYTES,
  type ReadRequest,
  type RecordFormat,
  Reject,
  rangesFor,
  type Shape,
  type Take,
} from "../records.ts";
import { type Leaf, leavesOf, rowsOf } from "./leaves.ts";
import { ParquetRecord } from "./record.ts";

/** The header has the keys that the maps of this many rows have. */
const KEYS_ROWS = 20_000;

/** A record's offset is the number of rows before it, so a range may start anywhere within a row group. */
export const parquet: RecordFormat = {
  sniff: (head) => head.toString("latin1", 0, 5) === "PAR1\x15",

  async survey(input, { columns }) {
    const file = await ParquetFile.open(input);
    const chunks = file.groups.flatMap((group) => group.columns);
    for (const codec of new Set(chunks.map((chunk) => chunk.meta_data?.codec))) await codecNamed(codec);
    const hasMaps = file.leaves.some(({ map }) => map);
    const request = { start: 0, blockBytes: HEAD_BYTES, warn: (): void => {} };
    const { header, rows, laterCells, rowBytes } = await sampleNamed(
      (take) => file.read({ header: [] }, request, take),
      ({ offset }) => !hasMaps || offset >= KEYS_ROWS,
    );
    const names = rows.length > 0 ? header : file.leaves.flatMap(({ name = "", map }) => (map ? [] : [name]));
    const warnings = unusedColumnsWarning(columns);
    return { shape: { format: "parquet", header: names, rowBytes }, start: 0, rows, laterCells, warnings };
  },

  async cut(source, { rowBytes = 0 }, sizes) {
    const groups = (await ParquetFile.open(inputOf(source))).groups.map((group) => {
      const rows = Number(group.num_rows);
      const stored = group.columns.reduce(
        (sum, chunk) => sum + Number(chunk.meta_data?.total_uncompressed_size ?? 0),
        0,
      );
      // A dictionary stores in a few bits what a worker holds in full.
      return { rows, bytes: Math.max(stored, rows * rowBytes, 1) };
    });
    const total = groups.reduce((sum, { bytes }) => sum + bytes, 0);
    const share = total / rangesFor(total, sizes);
    const cuts: number[] = [];
    let [firstRow, firstByte] = [0, 0];
    for (const { rows, bytes } of groups) {
      const next = (): number => (cuts.length + 1) * share;
      while (next() < Math.min(firstByte + bytes, total - share / 2)) {
        cuts.push(firstRow + Math.floor((rows * (next() - firstByte)) / bytes));
      }
      firstRow += rows;
      firstByte += bytes;
    }
    return { boundaries: [0, ...new Set(cuts.filter((row) => row > 0 && row < firstRow)), firstRow], unsettled: [] };
  },

  settle: async (_file, _shape, { boundaries }, range) => ({ start: boundaries[range], end: boundaries[range + 1] }),

  async *read(input, shape, request, take) {
    yield* (await ParquetFile.open(input)).read(shape, request, take);
  },
};

interface LeafCursor {
  slices: AsyncGenerator<ArrayLike<unknown>>;
  rows: ArrayLike<unknown>;
  next: number;
}

class ParquetFile {
  groups: FileMetaData["row_groups"] = [];
  leaves: Leaf[] = [];
  private readonly source: ByteSource;
  private readFailed = false;

  private constructor(file: ByteSource) {
    const failed = (error: unknown): never => {
      this.readFailed = true;
      throw error;
    };
    this.source = { size: file.size, read: (start, end, arena) => file.read(start, end, arena).catch(failed) };
  }

  static async open(input: Input): Promise<ParquetFile> {
    const file = new ParquetFile(input.file ?? (await held(input)));
    await file.guard("its footer", async () => {
      const metadata = await readFooter(file.source);
      const leaves = leavesOf(metadata);
      const isSound = metadata.row_groups.every(
        ({ num_rows, columns }) => num_rows >= 0 && columns.length === leaves.length,
      );
      const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
      if (!isSound || rows !== Number(metadata.num_rows)) throw new Error("its row groups do not fit the rest");
      file.leaves = leaves;
      file.groups = metadata.row_groups.filter(({ num_rows }) => num_rows > 0);
    });
    return file;
  }

  async *read<T>({ header }: Shape, request: ReadRequest, take: Take<T>): AsyncGenerator<(T | Reject)[]> {
    const { start, end = Number.POSITIVE_INFINITY, blockBytes, arena } = request;
    const record = new ParquetRecord(this.leaves, header, request);
    const row = this.leaves.map((): unknown => undefined);
    let outcomes: (T | Reject)[] = [];
    let bytes = 0;
    let offset = start;
    for await (const { cursors, count } of this.stretches(start, end, record)) {
      for (let index = 0; index < count; index++, offset++) {
        for (let leaf = 0; leaf < row.length; leaf++) row[leaf] = cursors[leaf].rows[cursors[leaf].next++];
        record.load(offset, row);
        if (record.size > MAX_RECORD_BYTES) {
          throw new InputError(
            `row ${offset} is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB for one record.`,
          );
        }
        const outcome = take(record);
        if (outcome instanceof Fault) outcomes.push(new Reject(offset, outcome, rawOf(record)));
        else if (outcome !== undefined) outcomes.push(outcome);
        bytes += record.size;
        if (bytes < blockBytes && outcomes.length < BATCH_ROWS) continue;
        yield outcomes;
        [outcomes, bytes] = [[], 0];
        arena?.clear();
      }
    }
    yield outcomes;
  }

  /** Runs of rows for which every leaf has its page at hand. The caller moves the cursors past them. */
  private async *stretches(
    start: number,
    end: number,
    record: ParquetRecord,
  ): AsyncGenerator<{ cursors: LeafCursor[]; count: number }> {
    const readers = this.leaves.map(({ schemaPath }) => new PageReader(this.source, schemaPath));
    let groupEnd = 0;
    for (const group of this.groups) {
      const groupStart = groupEnd;
      groupEnd += Number(group.num_rows);
      let row = Math.max(start, groupStart);
      const endRow = Math.min(end, groupEnd);
      if (row >= endRow) continue;
      const cursors = this.leaves.map((leaf, index): LeafCursor => {
        const metadata = group.columns[index].meta_data;
        if (!metadata) throw new InputError("a column of it is encrypted or damaged.");
        const pages = readers[index].read(metadata, row - groupStart);
        return {
          slices: rowsOf(leaf, pages, row - groupStart, (value) => record.itemOf(value, leaf)),
          rows: [],
          next: 0,
        };
      });
      try {
        while (row < endRow) {
          await Promise.all(
            cursors.map((cursor, leaf) => cursor.next === cursor.rows.length && this.refill(cursor, leaf, row)),
          );
          const count = cursors.reduce((least, { rows, next }) => Math.min(least, rows.length - next), endRow - row);
          yield { cursors, count };
          row += count;
        }
      } finally {
        await Promise.all(cursors.map(({ slices }) => slices.return(undefined)));
      }
    }
  }

  private refill(cursor: LeafCursor, leaf: number, row: number): Promise<void> {
    return this.guard(
      `${quoted(this.leaves[leaf].schemaPath.at(-1)?.path.join(".") ?? "")} from row ${row}`,
      async () => {
        do {
          const { done, value } = await cursor.slices.next();
          if (done) throw new Error("the column has too few values");
          cursor.rows = value;
        } while (cursor.rows.length === 0);
        cursor.next = 0;
      },
    );
  }

  /** Whatever decoding throws is the file's fault, unless the store failed, which another try may mend. */
  private async guard(place: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (cause) {
      if (this.readFailed || cause instanceof InputError) throw cause;
      const reason = messageOf(cause).replace(/^.* is damaged: |\.$/g, "");
      throw new InputError(`the Parquet file is damaged or cut off, in ${place} (${reason}). Fetch it again.`, {
        cause,
      });
    }
  }
}

/** Parquet is read from its end, so one that comes out of an archive as a stream has to be held whole. */
async function held(input: Input): Promise<ByteSource> {
  const { bytes, last } = await headOf(input, MAX_PAGE_BYTES);
  if (last) return sourceOf(bytes);
  throw new InputError(
    `a Parquet file in an archive is over the limit of ${MAX_PAGE_BYTES / 2 ** 20} MiB. Unpack it first.`,
  );
}

function rawOf(record: FileRecord): string {
  const cells = record.names.flatMap((name, cell) =>
    record.lacks(cell) ? [] : [[name, record.text(cell).slice(0, RAW_BYTES)]],
  );
  return excerpt(Buffer.from(JSON.stringify(Object.fromEntries(cells))), RAW_BYTES);
}
