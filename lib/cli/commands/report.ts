import type { Session } from "../session.ts";
import { print, printJson, warn } from "../terminal.ts";

const STANDARD_OUTPUT = /^\/(?:dev\/stdout|(?:dev|proc\/self)\/fd\/1)$/;

export async function report({ lake, json }: Session, { out }: { out: string }): Promise<void> {
  const written = await lake.report({ out });
  if (json) printJson(written);
  else (STANDARD_OUTPUT.test(written.path) ? warn : print)(`The report is in ${written.path}`);
}
