import { ByteWriter } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { messageOf } from "../errors.ts";
import { type ColumnChunk, writeColumnChunks } from "./column-chunk.ts";
import type { Batch, Columns } from "./columns.ts";
import { BOUND_BYTES } from "./plain.ts";
import { schemaOf } from "./schema.ts";

type RowGroup = Parameters<typeof writeMetadata>[1]["row_groups"][number];

const MAGIC = Buffer.from("PAR1");

/** The largest buffer of a finished file. Growing a fresh one for every range costs more than encoding into it. */
let spare: ByteWriter | undefined;

function keepAsSpare(file: ByteWriter): void {
  if (file.buffer.byteLength > (spare?.buffer.byteLength ?? 0)) spare = file;
}

/**
 * Builds one Snappy Parquet file in memory. The same batches always give the same bytes. hyparquet-writer makes the
 * headers and the footer; the pages are encoded here, by column type, which is about twice as fast.
 */
export class ParquetBuilder<C extends Columns> {
  private file = spare ?? new ByteWriter();
  private readonly groups: RowGroup[] = [];

  /** `names` orders the columns where an object cannot, as it puts a key such as "2020" first. */
  constructor(
    private readonly columns: C,
    private readonly names: readonly string[] = Object.keys(columns),
  ) {
    spare = undefined;
    this.file.index = this.file.offset = 0;
    this.file.appendBytes(MAGIC);
  }

  /** Adds one row group, best of a few megabytes. The batch is encoded at once, so its buffers can be reused. */
  append(batch: Batch<C>): void {
    const { names } = this;
    const rows = batch[names[0]].length;
    const uneven = names.find((name) => batch[name].length !== rows);
    if (uneven) throw new RangeError(`Column ${uneven} has ${batch[uneven].length} rows, and ${names[0]} has ${rows}.`);
    if (rows === 0) return;
    const columns = names.flatMap((name) => this.writeColumn(name, batch[name]));
    const size = columns.reduce((total, { meta_data }) => total + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.groups.push({ columns, num_rows: BigInt(rows), total_byte_size: size });
  }

  /** Hands over the bytes so far, for a file that is too large to hold. */
  drain(): Uint8Array {
    const bytes = this.file.getBytes().slice();
    this.file.index = 0;
    return bytes;
  }

  /** The file, or what `drain` has left of it. The builder is spent. */
  finish(): Uint8Array {
    const file = this.close();
    keepAsSpare(file);
    return file.getBytes().slice();
  }

  /** `finish` without the copy: the bytes are `write`'s only until it has succeeded. */
  async save(write: (bytes: Uint8Array) => Promise<unknown>): Promise<void> {
    const file = this.close();
    await write(file.getBytes());
    keepAsSpare(file);
  }

  private close(): ByteWriter {
    const { file, groups } = this;
    const rows = groups.reduce((total, group) => total + group.num_rows, 0n);
    const schema = schemaOf(this.columns, this.names);
    const footer = {
      version: 1,
      created_by: "songlake",
      schema,
      num_rows: rows,
      row_groups: groups,
      metadata_length: 0,
    };
    writeMetadata(file, footer, BOUND_BYTES - 1);
    file.appendBytes(MAGIC);
    this.file = new ByteWriter(0);
    return file;
  }

  private writeColumn(name: string, rows: unknown[]): ColumnChunk[] {
    try {
      return writeColumnChunks(this.file, name, this.columns[name].type, rows);
    } catch (cause) {
      throw new Error(`Column ${name} cannot be written: ${messageOf(cause)}.`, { cause });
    }
  }
}
