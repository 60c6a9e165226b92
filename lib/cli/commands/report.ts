import type { Session } from "../session.ts";
import { print, printJson } from "../terminal.ts";

export async function report({ lake, json }: Session, { out }: { out: string }): Promise<void> {
  const written = await lake.report({ out });
  if (json) printJson(written);
  else print(`The report is in ${written.path}`);
}
