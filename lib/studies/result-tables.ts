import { defineTable } from "../lake/table.ts";
import { column, type Row } from "../parquet/columns.ts";
import type { ModelCard, ModelResult } from "./study.ts";

const MODEL_COLUMNS = {
  study: column("string", "The study."),
  version: column("string", "The study's current model, a folder under studies/ in the models zone."),
  task: column("string", "What is predicted."),
  model: column("string", "The learner or baseline."),
  selected: column("boolean", "Whether this is the task's model, chosen on training rows."),
};

export const modelMetrics = defineTable({
  name: "model_metrics",
  zone: "models",
  description: "Each study's figures on held-out rows, one row per model and metric.",
  partitionedBy: "study",
  columns: {
    ...MODEL_COLUMNS,
    role: column("string", "trivial, original (the published study's method) or candidate."),
    metric: column("string", "accuracy, macroF1, auc, r2 and so on."),
    label: column("string", "The class that the figure is for; null for the model as a whole."),
    value: column("double", "The figure."),
    low: column("double", "For the headline metric, the lower end of its 95% bootstrap interval."),
    high: column("double", "The upper end."),
  },
});

export const confusion = defineTable({
  name: "confusion",
  zone: "models",
  description: "Each classifier's confusion matrix on held-out rows.",
  partitionedBy: "study",
  columns: {
    ...MODEL_COLUMNS,
    actual: column("string", "The true label."),
    predicted: column("string", "The model's label."),
    count: column("int", "How many rows."),
  },
});

export const modelHistory = defineTable({
  name: "model_history",
  zone: "models",
  description:
    "The figures of every model that was ever fitted, one row per model and metric. They outlast the models.",
  partitionedBy: "nothing",
  columns: {
    ...MODEL_COLUMNS,
    version: column("string", "The model, as songlake models lists it."),
    role: modelMetrics.columns.role,
    metric: modelMetrics.columns.metric,
    value: column("double", "The figure, for the model as a whole."),
    low: modelMetrics.columns.low,
    high: modelMetrics.columns.high,
    trained_at: column("string", "When it was fitted, in UTC, as in 2026-01-31T12:00:00.000Z."),
    row_count: column("bigint", "How many rows the study selected."),
    settings: column("string", "Its settings, as JSON."),
  },
});

export const RESULT_TABLES = [modelMetrics, confusion];

export function metricRows(card: ModelCard): Row<typeof modelMetrics.columns>[] {
  return card.models.flatMap((model) => {
    const base = { ...modelColumns(card, model), role: model.role, label: null, low: null, high: null };
    const overall = Object.entries(model.metrics).map(([metric, value]) => ({
      ...base,
      metric,
      value,
      ...(model.headline?.metric === metric && model.headline),
    }));
    const perClass = (model.classes ?? []).flatMap(({ label, ...figures }) =>
      Object.entries(figures).map(([metric, value]) => ({ ...base, metric, label, value })),
    );
    return [...overall, ...perClass].filter(({ value }) => Number.isFinite(value));
  });
}

/** Without the figures of single classes, whose names are cells of a source that may be removed. */
export function historyRows(card: ModelCard): Row<typeof modelHistory.columns>[] {
  const about = { trained_at: card.trainedAt, row_count: BigInt(card.rows), settings: JSON.stringify(card.settings) };
  return metricRows(card).flatMap(({ label, ...figure }) => (label === null ? { ...figure, ...about } : []));
}

export function confusionRows(card: ModelCard): Row<typeof confusion.columns>[] {
  return card.models.flatMap((model) => {
    const { labels, counts } = model.confusion ?? { labels: [], counts: [] };
    return labels.flatMap((actual, row) =>
      labels.map((predicted, at) => ({ ...modelColumns(card, model), actual, predicted, count: counts[row][at] })),
    );
  });
}

function modelColumns({ study, version }: ModelCard, { task, name, selected }: ModelResult): Row<typeof MODEL_COLUMNS> {
  return { study, version, task, model: name, selected };
}
