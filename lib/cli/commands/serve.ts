import { once } from "node:events";
import type { ServeOptions } from "../../api/types.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { noteJsonPrinted, print } from "../terminal.ts";

export async function serve({ lake, json }: Session, { port }: ServeOptions): Promise<void> {
  const stopped = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopped.abort());
  const { url } = await lake.serve({ port, onProgress });
  if (json) noteJsonPrinted();
  print(json ? JSON.stringify({ url }) : `The explorer is at ${url}\nPress Ctrl+C to stop it.`);
  if (!stopped.signal.aborted) await once(stopped.signal, "abort");
}
