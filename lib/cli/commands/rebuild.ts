import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { showEnded, showOutcome } from "../show-runs.ts";
import { print } from "../terminal.ts";

export async function rebuild(session: Session, source: string | undefined): Promise<void> {
  const runs = await showOutcome(session.lake.rebuild(source, { onProgress }), (ended) =>
    showEnded(session, ended, { rebuilt: true }),
  );
  if (runs.length === 0 && !session.json) print("The lake has no upload to read again.");
}
