import { join, relative } from "node:path";
import type { Run } from "../api/types.ts";
import type { Session } from "./session.ts";

/** What to try after a run, from what it made. */
export function nextSteps({ lakeFlag, folder }: Session, runs: Run[]): string {
  const hasModel = (study: string): boolean =>
    runs.some((run) => ["trained", "unchanged"].includes(run.studies[study]));
  const kind = runs.find((run) => run.kind === "songs")?.kind ?? runs[0].table ?? runs[0].kind;
  const commands = [
    kind === "songs" ? 'query "select genre, count(*) from songs group by 1"' : `query "select * from ${kind} limit 5"`,
    "query --list",
    ...(hasModel("genre") ? ['predict --text "a few lines of your own"'] : []),
    ...(hasModel("similar") ? ['similar --text "a few lines of your own"'] : []),
  ];
  if (folder === undefined) commands.push("report");
  const lines = ["", "Try next:", ...commands.map((command) => `  npx songlake ${command}${lakeFlag}`)];
  if (folder !== undefined) lines.push("", `Open the report: ${shortest(join(folder, "models", "report.html"))}`);
  return lines.join("\n");
}

function shortest(path: string): string {
  const nearby = relative(process.cwd(), path);
  return nearby.startsWith("..") ? path : nearby;
}
