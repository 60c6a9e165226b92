import { plural } from "../../figures.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function exportRows({ lake, json }: Session, rowsOf: string, { out }: { out: string }): Promise<void> {
  const result = await lake.export(rowsOf, { out, onProgress });
  if (json) printJson(result);
  else print(`Wrote ${plural(result.rows, "row")} to ${result.path}`);
}
