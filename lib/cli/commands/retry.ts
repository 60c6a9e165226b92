import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { showEnded, showOutcome } from "../show-runs.ts";

export async function retry(session: Session, id: string): Promise<void> {
  await showOutcome(session.lake.retry(id, { onProgress }), (runs) => showEnded(session, runs));
}
