import { createRequire } from "node:module";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import type { Batch, Columns, ColumnType } from "../../lib/parquet/columns.ts";
import { schemaOf } from "../../lib/parquet/schema.ts";
import { CODECS, type Codec } from "./codecs.ts";

/** Puts the row groups in the form that a writer takes, which is not timed, and returns the work that is. */
export type Writer = (columns: Columns, batches: Batch<Columns>[]) => Promise<() => Promise<Uint8Array>>;

/**
 * Each library is told what Songlake's encoder knows from a column's type: that text and binary values are too varied
 * for a dictionary, and that binary ones are not worth compressing.
 */
export const WRITERS: Record<string, Writer> = {
  Songlake: withSonglake,
  "parquet-wasm": withParquetWasm,
  "hyparquet-writer with Songlake's Snappy": withHyparquet(CODECS.Songlake),
  "hyparquet-writer with hysnappy": withHyparquet(CODECS.hysnappy),
  "hyparquet-writer": withHyparquet(CODECS.hyparquet),
  "parquetjs-lite": withParquetjs,
};

const PARQUETJS_TYPES: Partial<Record<ColumnType, string>> = {
  string: "UTF8",
  text: "UTF8",
  binary: "BYTE_ARRAY",
  boolean: "BOOLEAN",
  int: "INT32",
  bigint: "INT64",
  double: "DOUBLE",
};

function isBytes(type: ColumnType): boolean {
  return type === "text" || type === "binary";
}

function rowsIn(batch: Batch<Columns>): number {
  return Object.values(batch)[0].length;
}

async function withSonglake(columns: Columns, batches: Batch<Columns>[]): ReturnType<Writer> {
  const { ParquetBuilder } = await import("../../lib/parquet/writer.ts");
  return async () => {
    const builder = new ParquetBuilder(columns);
    for (const batch of batches) builder.append(batch);
    return builder.finish();
  };
}

/** Its rows are already in Arrow's form and in its own memory, which the pipeline would have to pay for. */
async function withParquetWasm(columns: Columns, batches: Batch<Columns>[]): ReturnType<Writer> {
  // It reads its WebAssembly from its own folder, so it stays out of the bundle.
  const wasm: typeof import("parquet-wasm/node") = createRequire(import.meta.url)("parquet-wasm/node");
  const batchSize = Math.max(...batches.map(rowsIn));
  const table = wasm.readParquet(await (await withSonglake(columns, batches))(), { batchSize });
  let properties = new wasm.WriterPropertiesBuilder().setCompression(wasm.Compression.SNAPPY);
  for (const [name, { type }] of Object.entries(columns)) {
    if (isBytes(type)) properties = properties.setColumnDictionaryEnabled(name, false);
    if (type === "binary") properties = properties.setColumnCompression(name, wasm.Compression.UNCOMPRESSED);
  }
  const built = properties.setMaxRowGroupSize(batchSize).build();
  return async () => wasm.writeParquet(table, built);
}

function withHyparquet(loadCodec: () => Promise<Codec>): Writer {
  return async (columns, batches) => {
    const { ByteWriter, ParquetWriter } = await import("hyparquet-writer");
    const { compress } = await loadCodec();
    const SNAPPY = (page: Uint8Array): Uint8Array => {
      const pieces = compress(page);
      return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    };
    return async () => {
      const writer = new ByteWriter();
      const file = new ParquetWriter({
        writer,
        schema: schemaOf(columns, Object.keys(columns)),
        compressors: { SNAPPY },
      });
      for (const batch of batches) {
        const columnData = Object.entries(columns).map(([name, { type }]) => ({
          name,
          data: batch[name],
          encoding: isBytes(type) ? ("PLAIN" as const) : undefined,
          codec: type === "binary" ? ("UNCOMPRESSED" as const) : undefined,
        }));
        await file.write({ columnData, rowGroupSize: rowsIn(batch) });
      }
      await file.finish();
      return writer.getBytes();
    };
  };
}

async function withParquetjs(columns: Columns, batches: Batch<Columns>[]): ReturnType<Writer> {
  const { default: parquet } = await import("parquetjs-lite");
  const fields = Object.entries(columns).map(([name, { type }]) => {
    const compression = type === "binary" ? "UNCOMPRESSED" : "SNAPPY";
    return [name, { type: PARQUETJS_TYPES[type], optional: true, compression, statistics: false }];
  });
  const schema = new parquet.ParquetSchema(Object.fromEntries(fields));
  const cellOf = (value: unknown): unknown =>
    value instanceof Uint8Array ? Buffer.from(value) : typeof value === "bigint" ? Number(value) : value;
  const rows = batches.flatMap((batch) =>
    Array.from({ length: rowsIn(batch) }, (_, row) =>
      Object.fromEntries(Object.keys(columns).map((name) => [name, cellOf(batch[name][row])])),
    ),
  );
  return async () => {
    const output = new PassThrough();
    const file = buffer(output);
    const writer = await parquet.ParquetWriter.openStream(schema, output, { useDataPageV2: false, pageIndex: false });
    for (const row of rows) await writer.appendRow(row);
    await writer.close();
    return file;
  };
}
