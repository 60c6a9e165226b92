import type { Session } from "../session.ts";
import { print, printJson, warn } from "../terminal.ts";

const STANDARD_OUTPUT = /^\/(?:dev\/stdout|(?:dev|proc\/self)\/fd\/1)$/;

interface ReportFlags {
  out: string;
  source?: string[];
}

export async function report({ lake, json }: Session, { out, source }: ReportFlags): Promise<void> {
  const written = await lake.report({ out, sources: source });
  if (json) printJson(written);
  else (STANDARD_OUTPUT.test(written.path) ? warn : print)(`The report is in ${written.path}`);
}
