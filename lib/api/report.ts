import { renderReport, storedReport } from "../pipeline/report/step.ts";
import { checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS } from "./defaults.ts";
import { writeOutFile } from "./out-file.ts";
import type { ReportOptions } from "./types.ts";

export async function report({ lake, laptop, signal }: Call, options: ReportOptions): Promise<{ path: string }> {
  checkOptions(options, { out: TEXT });
  const { out = DEFAULTS.out } = options;
  const fetched = laptop ? undefined : await storedReport(lake);
  const page = fetched ?? (await renderReport(lake));
  signal.throwIfAborted();
  return { path: await writeOutFile(out, Buffer.from(page), `The report cannot be written to ${out}`) };
}
