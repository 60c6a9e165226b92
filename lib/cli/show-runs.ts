import { RunError } from "../api/errors.ts";
import type { Run } from "../api/types.ts";
import { count, duration, plural, saidOnce } from "../figures.ts";
import { NAME_LENGTH, shorten } from "../text/shorten.ts";
import type { Session } from "./session.ts";
import { columnLines, UNKNOWN_COLUMNS } from "./show-columns.ts";
import { print, printJson, warn } from "./terminal.ts";

/** A file may have hundreds of columns, and `songlake sources` lists them all. */
const BRIEF_CHARACTERS = 160;

interface Mode {
  dryRun?: boolean;
  /** The rows that were replaced are those of the same upload. */
  rebuilt?: boolean;
}

/** Shows the runs of a call, whether or not it fails. */
export async function showOutcome(call: Promise<{ runs: Run[] }>, show: (runs: Run[]) => void): Promise<Run[]> {
  try {
    const { runs } = await call;
    show(runs);
    return runs;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    show(error.runs);
    // Where only a later input is at fault, its own error decides the exit status.
    throw error.runs.some((run) => run.error) ? error : error.cause;
  }
}

/** Tells how runs that have ended went. */
export function showEnded(session: Session, runs: Run[], mode: Mode = {}): void {
  const warnings = runs.flatMap(({ source, warnings }) => warnings.map((message) => ({ source, message })));
  for (const warning of saidOnce(warnings)) warn(warning);
  if (session.json) {
    const replacing = runs.filter(({ replaced }) => replaced > 0 && !mode.rebuilt);
    for (const run of replacing) warn(`${sourceOf(run)}: ${replacement(run, mode)}`);
    printJson({ runs });
  } else {
    // Jobs that end together share one training, so its lines are shown once.
    const lines = [
      ...runs.filter((run) => run.published || !run.error).flatMap((run) => rowLines(run, mode)),
      ...new Set(runs.flatMap(studyLines)),
    ];
    if (lines.length > 0) print(lines.join("\n"));
  }
}

export function rowLines(run: Run, mode: Mode = {}): string[] {
  const { read, kept, duplicates, rejected } = run.rows;
  const table = run.table ?? run.kind;
  if (run.status === "unchanged") {
    const unknown = run.columns.length === 0 ? [UNKNOWN_COLUMNS] : [];
    return [`${sourceOf(run)}: unchanged, ${count(kept)} rows in ${table}`, ...unknown];
  }
  const seconds = Object.values(run.seconds).reduce((sum, time) => sum + time, 0);
  const lines = [
    `${sourceOf(run)}: ${plural(read, "row")} read, ${count(kept)} ${mode.dryRun ? "would be kept" : "kept"}${table ? ` in ${table}` : ""}, ` +
      `${plural(duplicates, "duplicate")}, ${count(rejected)} rejected (${duration(seconds)})`,
  ];
  lines.push(...columnLines(run.columns, mode.dryRun ? undefined : BRIEF_CHARACTERS));
  if (run.replaced > 0 && !mode.rebuilt) lines.push(`  ${replacement(run, mode)}`);
  if (rejected > 0) lines.push(`  rejected: ${tally(run.reasons)}${mode.dryRun ? "" : "; see the table rejects"}`);
  if (Object.keys(run.nulled).length > 0) lines.push(`  bad values set to null: ${tally(run.nulled)}`);
  return lines;
}

export function studyLines(run: Run): string[] {
  return Object.entries(run.studies).map(([name, status]) => {
    const note = status !== "failed" && run.studyNotes[name] ? ` (${run.studyNotes[name]})` : "";
    return `Study ${name}: ${status === "trained" && !run.refitted.includes(name) ? "updated" : status}${note}`;
  });
}

function sourceOf({ source }: Run): string {
  return shorten(source, NAME_LENGTH);
}

function replacement(run: Run, { dryRun }: Mode): string {
  return `${dryRun ? "would replace" : "replaced"} the ${plural(run.replaced, "row")} of its earlier version`;
}

function tally(counts: Record<string, number>): string {
  return Object.entries(counts)
    .map(([name, value]) => `${name} ${count(value)}`)
    .join(", ");
}
