import type { RollbackOptions } from "../../api/types.ts";
import { count, plural } from "../../figures.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

/** The answer is printed as soon as the tables have switched: a training may follow, and take long or fail. */
export async function rollback({ lake, json }: Session, name: string, { to }: RollbackOptions): Promise<void> {
  await lake.rollback(name, {
    to,
    onProgress(event) {
      if (event.type !== "rolled-back") return onProgress(event);
      const { source, rows, replaced } = event;
      if (json) printJson({ source, rows, replaced });
      else
        print(
          `${source}: rolled back to ${plural(rows, "row")}, from ${count(replaced)}. To undo it, roll back again.`,
        );
    },
  });
}
