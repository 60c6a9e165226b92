import type { TrendOptions } from "../../api/types.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function trend(
  { lake, json }: Session,
  terms: string[],
  { by, where }: Required<Pick<TrendOptions, "by">> & TrendOptions,
): Promise<void> {
  const points = await lake.trend(terms, { by, where, onProgress });
  if (json) printJson(points);
  else if (points.length > 0) print((await import("../show-trend.ts")).trendText(points, by));
}
