import type { Source } from "../../api/types.ts";
import { plural } from "../../figures.ts";
import type { Session } from "../session.ts";
import { columnLines, UNKNOWN_COLUMNS } from "../show-columns.ts";
import { print, printJson } from "../terminal.ts";

export async function sources({ lake, json }: Session): Promise<void> {
  const result = await lake.sources();
  if (json) return printJson(result);
  print(result.sources.map(describe).join("\n\n") || "No sources yet.");
}

function describe({ source, kind, table, rows, columns, outdated, versions }: Source): string {
  return [
    `${source}: ${plural(rows, "row")} in ${kind ?? table}`,
    ...versions.map(({ run, current, rows, uploadedAt, keptUntil }) => {
      const time = uploadedAt ? `, uploaded ${timeOf(uploadedAt)}` : "";
      const kept = keptUntil ? `, ${plural(rows, "row")}, kept until ${timeOf(keptUntil)}` : "";
      return `  ${current ? "current" : "earlier"} version: run ${run}${time}${kept}`;
    }),
    ...(columns ? columnLines(columns) : [UNKNOWN_COLUMNS]),
    ...(columns && outdated ? ["  loaded by earlier rules. To get today's rows and columns: songlake rebuild"] : []),
  ].join("\n");
}

function timeOf(iso: string): string {
  return `${iso.slice(0, 19).replace("T", " ")} UTC`;
}
