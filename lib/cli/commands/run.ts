import type { RunOptions } from "../../api/types.ts";
import { nextSteps } from "../next-steps.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { showEnded, showOutcome } from "../show-runs.ts";
import { print } from "../terminal.ts";

export async function run(session: Session, files: string[], flags: RunOptions): Promise<void> {
  const { as, map, columns, encoding, rowPer, drop, table, dryRun, strict, rangeBytes, studies } = flags;
  const call = session.lake.run(files, {
    as,
    map,
    columns,
    encoding,
    rowPer,
    drop,
    table,
    dryRun,
    strict,
    rangeBytes,
    studies,
    onProgress,
  });
  const runs = await showOutcome(call, (ended) => showEnded(session, ended, { dryRun }));
  if (!session.json) print(dryRun ? "\nThis was a dry run: nothing was changed." : nextSteps(session, runs));
}
