import type { ModelCard, TaskResult } from "../../studies/study.ts";
import { decimal, percent } from "../format.ts";
import { grouped } from "../rows.ts";

/** One thing that a study predicts, and the models that tried. */
export interface ScoredTask extends TaskResult {
  study: string;
  name: string;
}

const METRIC_NAMES = new Map([
  ["accuracy", "Accuracy"],
  ["macroF1", "Macro F1"],
  ["auc", "AUC"],
  ["logLoss", "Log loss"],
  ["r2", "R²"],
  ["mse", "MSE"],
  ["rmse", "RMSE"],
]);

/** Only tasks that were scored on held-out rows: a topic model has no right answers. */
export function tasksOf({ study, models, facts, warnings }: ModelCard): ScoredTask[] {
  return [...grouped(models, ({ task }) => task)].flatMap(([name, own]) => {
    const selected = own.find((model) => model.selected);
    const metric = selected?.headline?.metric;
    if (!selected || !metric || !METRIC_NAMES.has(metric)) return [];
    const baseline = own.find(({ role }) => role === "trivial")?.metrics[metric];
    return [{ study, name, models: own, selected, metric, score: selected.metrics[metric], baseline, facts, warnings }];
  });
}

/** The metrics worth a column, in the order of the columns. */
export function metricsOf({ selected }: ScoredTask): string[] {
  return [...METRIC_NAMES.keys()].filter((metric) => metric in selected.metrics);
}

export function metricName(metric: string): string {
  return METRIC_NAMES.get(metric) ?? metric;
}

export function formatScore(metric: string, score: number | undefined): string {
  if (metric === "accuracy" && typeof score === "number") return percent(score, 1);
  return decimal(score, metric.endsWith("mse") ? 1 : 3);
}
