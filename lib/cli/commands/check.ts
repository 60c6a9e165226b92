import { InputError } from "../../errors.ts";
import { plural } from "../../figures.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function check({ lake, json }: Session): Promise<void> {
  const { problems } = await lake.check({ onProgress });
  const lines = problems.map(({ source, problem }) => (source === null ? problem : `${source}: ${problem}`));
  if (json) printJson({ problems });
  else print(lines.join("\n") || "No problem found.");
  if (problems.length > 0) throw new InputError(`The lake has ${plural(problems.length, "problem")}.`);
}
