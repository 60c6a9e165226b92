import { renderLimitedReport, renderReport, storedReport } from "../pipeline/report/step.ts";
import { checkOptions, SOURCE_NAMES, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS } from "./defaults.ts";
import { writeOutFile } from "./out-file.ts";
import type { ReportOptions } from "./types.ts";

export async function report({ lake, laptop, signal }: Call, options: ReportOptions): Promise<{ path: string }> {
  checkOptions(options, { out: TEXT, sources: SOURCE_NAMES });
  const { out = DEFAULTS.out, sources } = options;
  const fetched = laptop || sources ? undefined : await storedReport(lake);
  const page = fetched ?? (await (sources ? renderLimitedReport(lake, sources) : renderReport(lake)));
  signal.throwIfAborted();
  return { path: await writeOutFile(out, Buffer.from(page), `The report cannot be written to ${out}`) };
}
