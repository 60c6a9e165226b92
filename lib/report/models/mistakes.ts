import { sqlText } from "../../sql/analysis.ts";
import { heatmap } from "../charts/heatmap.ts";
import { type Line, rocChart } from "../charts/lines.ts";
import { GENRE_COLOURS, MUTED, type Palette } from "../colours.ts";
import { figure, fromModel, fromSql, legend, swatch, table } from "../figure.ts";
import { compact, counted, decimal, percent, whole } from "../format.ts";
import type { Html } from "../html.ts";
import { greatest, total } from "../rows.ts";
import type { Maybe } from "../section.ts";
import { roleOf } from "./comparison.ts";
import type { ScoredTask } from "./task.ts";

const MOST_LABELS = 10;
const LONGEST_EXACT_COUNT = 99_999;

export function confusion(
  { study, name, selected }: ScoredTask,
  hrefOf?: (actual: string, predicted: string) => string,
): Maybe<Html> {
  if (!selected.confusion) return undefined;
  const { labels, counts } = selected.confusion;
  const sizes = counts.map((row) => total(row, (count) => count));
  const shown = [...labels.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_LABELS)
    .sort((a, b) => a - b);
  const format = Math.max(...sizes) > LONGEST_EXACT_COUNT ? compact : whole;
  const cells = shown.flatMap((actual, row) =>
    shown.map((predicted, column) => {
      const count = counts[actual][predicted];
      return {
        row,
        column,
        heat: count && count / sizes[actual],
        text: format(count),
        href: hrefOf?.(labels[actual], labels[predicted]),
      };
    }),
  );
  const names = shown.map((label) => labels[label]);
  const right = total([...labels.keys()], (label) => counts[label][label]);
  const all = total(sizes, (size) => size);
  const description = `${whole(right)} of ${counted(all, "row")} are on the diagonal, where the model was right.`;
  return figure({
    title: "Confusion matrix",
    note: description + onlyTheCommonest(labels) + (hrefOf ? " Click a cell for its rows." : ""),
    body: heatmap(cells, { x: "Predicted", y: "Actual", rows: names, columns: names, description }),
    origin: fromSql(`SELECT actual, predicted, count
FROM confusion
WHERE study = ${sqlText(study)} AND task = ${sqlText(name)} AND selected
ORDER BY actual, predicted`),
  });
}

/** With two labels the confusion matrix says as much. */
export function perLabel({ study, name, selected }: ScoredTask, colourOf: Palette): Maybe<Html> {
  const classes = (selected.classes ?? []).toSorted((a, b) => b.rows - a.rows);
  if (classes.length <= 2) return undefined;
  return figure({
    title: "Scores per label",
    note: `Precision is how often the model is right when it names a label, and recall how much of the label it finds.${onlyTheCommonest(classes)}`,
    body: table(`Scores per label of ${study}`, classes.slice(0, MOST_LABELS), [
      { heading: "Label", cell: ({ label }) => swatch(label, colourOf(label)) },
      { heading: "Rows", cell: ({ rows }) => whole(rows), numeric: true },
      { heading: "Precision", cell: ({ precision }) => percent(precision), numeric: true },
      { heading: "Recall", cell: ({ recall }) => percent(recall), numeric: true },
      { heading: "F1", cell: ({ f1 }) => decimal(f1, 3), numeric: true },
    ]),
    origin: fromSql(`SELECT label, metric, value
FROM model_metrics
WHERE study = ${sqlText(study)} AND task = ${sqlText(name)} AND selected AND label IS NOT NULL
ORDER BY label, metric`),
  });
}

function onlyTheCommonest(labels: readonly unknown[]): string {
  return labels.length > MOST_LABELS ? ` Only the ${MOST_LABELS} commonest labels are shown.` : "";
}

export function roc(task: ScoredTask, colourOf: Palette): Maybe<Html> {
  const own = task.selected.roc ?? [];
  const curves = own.length > 1 ? curvesPerLabel(task, colourOf) : curvesPerModel(task);
  if (curves.length === 0) return undefined;
  return figure({
    title: "ROC curve",
    note: `${own.length > 1 ? "Each label against the rest. " : ""}The dashed line is chance, and the top left corner is perfect.`,
    body: [legend(curves), rocChart(curves)],
    origin: fromModel(task.study),
  });
}

function curvesPerLabel({ selected }: ScoredTask, colourOf: Palette): Line[] {
  return (selected.roc ?? [])
    .map(({ label, points }) => ({ label, points, colour: colourOf(label) }))
    .sort((a, b) => Number(a.colour === MUTED) - Number(b.colour === MUTED))
    .slice(0, GENRE_COLOURS);
}

/** The selected model beside the best of the published ones. */
function curvesPerModel({ models, selected, metric }: ScoredTask): Line[] {
  const originals = models.filter((model) => model.role === "original" && !model.selected);
  return [selected, greatest(originals, ({ metrics }) => metrics[metric])].flatMap((model) =>
    model?.roc?.length ? [{ label: model.name, points: model.roc[0].points, colour: roleOf(model).colour }] : [],
  );
}
