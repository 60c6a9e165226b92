import type { Collection, CollectOptions, Progress } from "../../api/types.ts";
import { count, plural } from "../../figures.ts";
import { alignColumns } from "../formats/table.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { showEnded, showOutcome } from "../show-runs.ts";
import { print, printJson } from "../terminal.ts";

export async function collect(session: Session, flags: CollectOptions): Promise<void> {
  const { years, perYear, seed, rate, retryMissing, studies } = flags;
  let collection: Collection | undefined;
  function watch(event: Progress): void {
    if (event.type !== "collected") return void onProgress(event);
    const { type: _type, ...collected } = event;
    collection = collected;
    if (!session.json) print(describe(collected));
  }
  const call = session.lake.collect({ years, perYear, seed, rate, retryMissing, studies, onProgress: watch });
  await showOutcome(call, (runs) => (session.json ? printJson({ ...collection, runs }) : showEnded(session, runs)));
}

function describe({ asked, found, notFound }: Collection): string {
  const summary = `Found lyrics for ${count(found)} of ${plural(asked, "song")}.`;
  if (notFound.length === 0) return summary;
  const rows = notFound.map(({ year, title, artist, reason }) => [String(year), title, artist, reason]);
  return `Not found:\n${alignColumns(["year", "title", "artist", "reason"], rows)}\n\n${summary}`;
}
