import { sqlText } from "../../sql/analysis.ts";
import type { ModelResult } from "../../studies/study.ts";
import { barChart } from "../charts/bars.ts";
import { ACCENT, CONTRAST, FAINT_ACCENT, MUTED } from "../colours.ts";
import { figure, fromSql, legend, table } from "../figure.ts";
import { percent } from "../format.ts";
import { type Html, html } from "../html.ts";
import { formatScore, metricName, metricsOf, type ScoredTask } from "./task.ts";

const ROLES = {
  trivial: { label: "Trivial baseline", colour: MUTED },
  original: { label: "Published method", colour: CONTRAST },
  candidate: { label: "Candidate", colour: FAINT_ACCENT },
  selected: { label: "Selected", colour: ACCENT },
};

export function roleOf(model: ModelResult): { label: string; colour: string } {
  return ROLES[model.selected ? "selected" : model.role];
}

export function comparison(task: ScoredTask): Html {
  const { metric } = task;
  const models = task.models.filter(({ metrics }) => typeof metrics[metric] === "number");
  const bars = models.map((model) => ({
    label: model.name,
    value: model.metrics[metric],
    colour: roleOf(model).colour,
    interval: model.headline?.metric === metric ? model.headline : undefined,
  }));
  return figure({
    title: "Against the baselines",
    note: "The lines are 95% bootstrap intervals.",
    body: [
      legend(Object.values(ROLES).filter((role) => models.some((model) => roleOf(model) === role))),
      barChart(bars, {
        category: "Model",
        measure: metricName(metric),
        format: (score) => formatScore(metric, score),
        tickFormat: metric === "accuracy" ? (score) => percent(score) : undefined,
      }),
    ],
    origin: metricsSql(task),
  });
}

export function metricTable(task: ScoredTask): Html {
  return figure({
    title: "All scores",
    note: "The selected model is in bold.",
    body: table(`Scores of ${task.study}, ${task.name}`, task.models, [
      { heading: "Model", cell: ({ name, selected }) => (selected ? html`<b>${name}</b>` : name) },
      ...metricsOf(task).map((metric) => ({
        heading: metricName(metric),
        cell: ({ metrics }: ModelResult) => formatScore(metric, metrics[metric]),
        numeric: true,
      })),
    ]),
    origin: metricsSql(task),
  });
}

function metricsSql({ study, name }: ScoredTask): Html {
  return fromSql(`SELECT model, role, selected, metric, value, low, high
FROM model_metrics
WHERE study = ${sqlText(study)} AND task = ${sqlText(name)} AND label IS NULL
ORDER BY model, metric`);
}
