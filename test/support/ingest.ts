import { sourceOf } from "../../lib/bytes.ts";
import { DATASETS } from "../../lib/datasets/index.ts";
import { rejects } from "../../lib/datasets/rejects.ts";
import type { Lake } from "../../lib/lake/lake.ts";
import { partKey, type Table } from "../../lib/lake/table.ts";
import { readBatches } from "../../lib/parquet/reader.ts";
import { cleanRange } from "../../lib/pipeline/clean/step.ts";
import { dropDuplicates, duplicatesIn } from "../../lib/pipeline/deduplicate/duplicates.ts";
import { type RunOptions, toMetadata } from "../../lib/pipeline/options.ts";
import { planFile } from "../../lib/pipeline/plan/step.ts";
import { openText } from "../../lib/pipeline/scratch.ts";
import { unpack } from "../../lib/pipeline/unpack/step.ts";
import { type MemoryStore, memoryBuckets } from "./memory-store.ts";

const THIS_YEAR = 2025;

/** An upload in a lake that has nothing else. */
export function landed(content: string | Uint8Array, key = "file.csv") {
  const bytes = Buffer.from(content);
  const lake = { landing: { open: () => sourceOf(bytes) } as unknown as Lake["landing"], buckets: memoryBuckets() };
  return { lake, upload: { key, version: "1", size: bytes.length, etag: "tag", metadata: {} } };
}

/** Unpacks, plans, cleans and drops duplicates in memory, and reads the tables back. */
export async function ingest(content: string | Uint8Array, options: RunOptions = {}, name?: string) {
  const { lake, upload } = landed(content, name);
  const [member] = await unpack(lake, "job", { ...upload, metadata: toMetadata(options) });
  if ("error" in member) throw new Error(member.error);
  const { run, source } = member;
  const text = await openText(lake, upload, member.text);
  const plan = await planFile(text, { source, options, maxRanges: 280 });
  const results = [];
  for (let range = 0; range < plan.boundaries.length - 1; range++) {
    results.push(await cleanRange(lake.buckets, text, { run, source, plan, range, thisYear: THIS_YEAR }));
  }
  const duplicates = await dropDuplicates(lake.buckets, { run, ranges: results.length });
  const rows = [];
  const rejected = [];
  for (const range of results.keys()) {
    const dropped = await duplicatesIn(lake.buckets, run, range);
    const part = await readPart(lake.buckets.cleaned, DATASETS[plan.kind], range, run);
    for (const row of part) if (!dropped.has(Number(row.byte_offset))) rows.push(row);
    rejected.push(...(await readPart(lake.buckets.cleaned, rejects, range, run)));
  }
  const nulled: Record<string, number> = {};
  for (const [name, count] of results.flatMap((result) => Object.entries(result.nulled))) {
    nulled[name] = (nulled[name] ?? 0) + count;
  }
  const read = results.reduce((sum, result) => sum + result.read, 0);
  return {
    kind: plan.kind,
    counts: { read, kept: rows.length, duplicates, rejected: rejected.length },
    rows,
    rejects: rejected,
    nulled,
    joined: results.reduce((sum, { joined = 0 }) => sum + joined, 0),
    warnings: [
      ...new Set([...(member.warnings ?? []), ...plan.warnings, ...results.flatMap((result) => result.warnings)]),
    ].sort(),
  };
}

/** Rows as plain values: text as strings and dates as YYYY-MM-DD. */
async function readPart(store: MemoryStore, table: Table, range: number, run: string) {
  const file = await store.open(partKey(table, run, range));
  const names = Object.keys(table.columns);
  const rows: Record<string, unknown>[] = [];
  for await (const batch of file ? readBatches(file, table.columns, names) : []) {
    for (const index of batch.source.keys()) {
      rows.push(Object.fromEntries(names.map((name) => [name, plain(batch[name][index], table.columns[name].type)])));
    }
  }
  return rows;
}

function plain(value: unknown, type: string): unknown {
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, cell]) => [key, plain(cell, "text")]));
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  if (type === "timestamp" && value !== null) return new Date(Number(value)).toISOString();
  return type === "date" && value !== null ? new Date(Number(value) * 86_400_000).toISOString().slice(0, 10) : value;
}
