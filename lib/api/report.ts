import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { hasCode, InputError, messageOf } from "../errors.ts";
import { renderReport, storedReport } from "../pipeline/report/step.ts";
import { checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS } from "./defaults.ts";
import type { ReportOptions } from "./types.ts";

export async function report({ lake, laptop, signal }: Call, options: ReportOptions): Promise<{ path: string }> {
  checkOptions(options, { out: TEXT });
  const { out = DEFAULTS.out } = options;
  const path = resolve(out);
  const fetched = laptop ? undefined : await storedReport(lake);
  const page = fetched ?? (await renderReport(lake));
  signal.throwIfAborted();
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, page);
  } catch (cause) {
    const why = hasCode(cause, "EISDIR") ? "it is a folder, and --out names a file." : messageOf(cause);
    throw new InputError(`The report cannot be written to ${out}: ${why}`, { cause });
  }
  return { path };
}
