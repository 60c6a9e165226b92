import { plural } from "../../figures.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

/** The answer is printed as soon as the source is gone: the training that follows may take long, or fail. */
export async function remove({ lake, json }: Session, name: string): Promise<void> {
  await lake.remove(name, {
    onProgress(event) {
      if (event.type !== "removed") onProgress(event);
      else if (json) printJson({ source: event.source, rows: event.rows });
      else print(`${event.source}: removed, with its ${plural(event.rows, "row")}.`);
    },
  });
}
