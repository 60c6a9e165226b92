import { withArena } from "../../arena.ts";
import type { ByteSource } from "../../bytes.ts";
import type { Dataset } from "../../datasets/dataset.ts";
import type { Extra } from "../../datasets/extra.ts";
import { hasDecimalComma, type TypeEvidence, TypeTally } from "../../datasets/own-table.ts";
import { rejects } from "../../datasets/rejects.ts";
import type { AnyRow } from "../../datasets/row-cleaner.ts";
import { RowIdentities } from "../../datasets/row-identity.ts";
import { RowReader } from "../../datasets/row-reader.ts";
import { datasetOf } from "../../datasets/survey.ts";
import { formatFor } from "../../formats/index.ts";
import { inputOf, type Span } from "../../formats/input.ts";
import { Reject } from "../../formats/records.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Buckets } from "../../lake/objects.ts";
import { partKey } from "../../lake/table.ts";
import { type Columns, toBatch } from "../../parquet/columns.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import { RowKeys } from "../deduplicate/row-keys.ts";
import { readJob } from "../jobs/job.ts";
import { uploadOfRun } from "../jobs/loads.ts";
import { oncePerRange } from "../jobs/receipts.ts";
import type { FilePlan, PlannedFile } from "../plan/step.ts";
import { blaming, orRefusal } from "../refusal.ts";
import { openText, planKey, readScratch, untypedKey } from "../scratch.ts";
import { type RangeRequest, rangeTask } from "../task.ts";

export interface CleanedRange {
  read: number;
  rejected: number;
  /** Per reason, how many rows were rejected. */
  reasons: Record<string, number>;
  /** Per column, how many bad optional values became null. */
  nulled: Record<string, number>;
  /** Per key of `extra`, how many rows have it. */
  extraKeys?: Record<string, number>;
  warnings: string[];
  /** How many of the file's rows were lines or sections, and were joined into those that were read. */
  joined?: number;
  /** For an own table. */
  types?: TypeEvidence;
  /** The columns that its records have, and the header lacks. */
  lateNames?: string[];
}

interface CleanRequest {
  run: string;
  source: string;
  plan: FilePlan;
  range: number;
  thisYear: number;
}

/** A block usually becomes one row group, and is all of the text that a worker holds at a time. */
const BLOCK_BYTES = 4 * 1024 * 1024;
const REJECT_COLUMNS = Object.keys(rejects.columns) as (keyof typeof rejects.columns)[];

export type CleanResult = CleanedRange | { error: string };

export const task = rangeTask(cleanStep);

async function cleanStep(lake: Lake, request: RangeRequest): Promise<void> {
  const job = await readJob(lake.buckets, request.job);
  const upload = uploadOfRun(job, request.run);
  if (job.loaded || !upload) return;
  await oncePerRange<CleanResult>(lake, "clean", request, async (lake) => {
    const { run, source, text, plan } = await readScratch<PlannedFile>(lake.buckets, planKey(request.run));
    // The job's own year, so that ranges cleaned on either side of New Year agree on which years are plausible.
    const thisYear = new Date(job.startedAt).getUTCFullYear();
    const bytes = await openText(lake, upload, text);
    return orRefusal(() => cleanRange(lake.buckets, bytes, { run, source, plan, range: request.range, thisYear }));
  });
}

/** Writes one range's rows, rejects and row keys. It overwrites nothing, so a late repeat cannot undo a later step. */
export function cleanRange(buckets: Buckets, text: ByteSource, request: CleanRequest): Promise<CleanedRange> {
  const { run, source, plan, range } = request;
  return blaming(source, async () => {
    const dataset = datasetOf(plan.kind);
    const types = plan.table ? new TypeTally(hasDecimalComma(plan.layout)) : undefined;
    const spanOf = (range: number): Promise<Span> => formatFor(plan.layout).settle(text, plan.layout, plan, range);
    const span = await spanOf(range);
    const place = { range, ranges: plan.boundaries.length - 1, spanOf };
    const reader = new RowReader(dataset, plan.layout, request);
    const output = new RangeOutput(dataset, new RowIdentities(dataset, plan.layout), source);
    await withArena(async (arena) => {
      for await (const outcomes of reader.read(inputOf(text), { ...span, blockBytes: BLOCK_BYTES, arena }, place)) {
        if (types) for (const row of outcomes.filter(isRow)) types.add(Number(row.byte_offset), row.extra as Extra);
        await output.add(outcomes);
      }
    });
    await output.save(buckets, run, range, types ? untypedKey(run, range) : partKey(dataset, run, range));
    return {
      ...output.counts,
      nulled: reader.cleaner.nulled,
      extraKeys: types ? undefined : Object.fromEntries(output.extraKeys),
      warnings: [...reader.warnings],
      lateNames: reader.lateNames,
      joined: reader.joined,
      types: types?.evidence,
    };
  });
}

class RangeOutput {
  readonly counts: Pick<CleanedRange, "read" | "rejected" | "reasons"> = { read: 0, rejected: 0, reasons: {} };
  readonly extraKeys = new Map<string, number>();
  private readonly keys = new RowKeys();
  private readonly fallbackKeys = new RowKeys();
  private readonly rows: ParquetBuilder<Columns>;
  private rejects: ParquetBuilder<typeof rejects.columns> | undefined;

  constructor(
    private readonly dataset: Dataset,
    private readonly identities: RowIdentities,
    private readonly source: string,
  ) {
    this.rows = new ParquetBuilder(dataset.columns);
  }

  async add(outcomes: (AnyRow | Reject)[]): Promise<void> {
    const rows = outcomes.filter(isRow);
    // First, since a detected language is no part of what makes two rows the same.
    this.addKeys(rows);
    this.countExtraKeys(rows);
    await this.dataset.complete?.(rows);
    this.counts.read += rows.length;
    this.rows.append(toBatch(Object.keys(this.dataset.columns), rows));
    if (rows.length < outcomes.length) this.addRejects(outcomes.filter((outcome) => outcome instanceof Reject));
  }

  private addKeys(rows: AnyRow[]): void {
    const { identities } = this;
    for (const row of rows) {
      this.keys.add(Number(row.byte_offset), identities.of(row));
      if (identities.hasFallback) this.fallbackKeys.add(Number(row.byte_offset), identities.byCells(row));
    }
  }

  private countExtraKeys(rows: AnyRow[]): void {
    const { extraKeys } = this;
    for (const { extra } of rows) {
      for (const key of (extra as Extra | null)?.keys() ?? []) extraKeys.set(key, (extraKeys.get(key) ?? 0) + 1);
    }
  }

  private addRejects(rejected: Reject[]): void {
    const { counts, source } = this;
    counts.read += rejected.length;
    counts.rejected += rejected.length;
    for (const { fault } of rejected) counts.reasons[fault.reason] = (counts.reasons[fault.reason] ?? 0) + 1;
    const rows = rejected.map(({ offset, fault, raw }) => ({ source, byte_offset: BigInt(offset), ...fault, raw }));
    this.rejects ??= new ParquetBuilder(rejects.columns);
    this.rejects.append(toBatch(REJECT_COLUMNS, rows));
  }

  async save(buckets: Buckets, run: string, range: number, rowsKey: string): Promise<void> {
    await this.rows.save((bytes) => buckets.cleaned.create(rowsKey, bytes));
    await this.rejects?.save((bytes) => buckets.cleaned.create(partKey(rejects, run, range), bytes));
    await this.keys.save(buckets, run, range);
    if (this.identities.hasFallback) await this.fallbackKeys.save(buckets, run, range, "fallback");
  }
}

function isRow(outcome: AnyRow | Reject): outcome is AnyRow {
  return !(outcome instanceof Reject);
}
