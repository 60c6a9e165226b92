import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { hasCode, InputError, messageOf } from "../../errors.ts";
import { renderReport, storedReport } from "../../pipeline/report/step.ts";
import type { Session } from "../session.ts";
import { print, printJson } from "../terminal.ts";

export async function report({ lake, folder, json }: Session, { out }: { out: string }): Promise<void> {
  const fetched = folder === undefined ? await storedReport(lake) : undefined;
  const page = fetched ?? (await renderReport(lake));
  const path = resolve(out);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, page);
  } catch (cause) {
    const why = hasCode(cause, "EISDIR") ? "it is a folder, and --out names a file." : messageOf(cause);
    throw new InputError(`The report cannot be written to ${out}: ${why}`, { cause });
  }
  if (json) printJson({ path });
  else print(`The report is in ${path}`);
}
