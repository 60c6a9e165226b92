import type { AnnouncedRun } from "../lake.ts";

export const METRIC_NAMESPACE = "Songlake";
export const METRIC_DIMENSION = "Lake";

/** What CloudWatch learns of each run that ends. */
export const METRICS = {
  Runs: () => 1,
  RunsFailed: ({ status }) => Number(status === "failed"),
  RowsRead: ({ rows }) => rows.read,
  RowsKept: ({ rows }) => rows.kept,
  RowsRejected: ({ rows }) => rows.rejected,
  Duration: ({ seconds }) => Object.values(seconds).reduce((sum, stage) => sum + stage, 0),
} satisfies Record<string, (run: AnnouncedRun) => number>;

/** A line of the log in CloudWatch's embedded metric format, which needs no call and no permission. */
export function metricsLine(lake: string, run: AnnouncedRun): string {
  const Metrics = Object.keys(METRICS).map((Name) => ({ Name, Unit: Name === "Duration" ? "Seconds" : "Count" }));
  const CloudWatchMetrics = [{ Namespace: METRIC_NAMESPACE, Dimensions: [[METRIC_DIMENSION]], Metrics }];
  const values = Object.fromEntries(Object.entries(METRICS).map(([name, measure]) => [name, measure(run)]));
  return JSON.stringify({ _aws: { Timestamp: Date.now(), CloudWatchMetrics }, [METRIC_DIMENSION]: lake, ...values });
}
