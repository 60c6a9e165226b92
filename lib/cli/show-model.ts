import type { ModelScores, TrainedModel } from "../api/types.ts";
import { count, plural } from "../figures.ts";
import { alignColumns } from "./formats/table.ts";

const MOST_CLASSES = 12;
const DRIVERS_SHOWN = 8;

/** A trained study for people: how its models compare, then a closer look at each selected one. */
export function describeModel(card: TrainedModel): string {
  const facts = Object.entries(card.facts ?? {}).map(([name, value]) => `  ${name}: ${figure(value)}`);
  const heading = [`${card.study}: ${plural(card.rows, "row")}, saved as ${card.version}`, ...facts].join("\n");
  const tasks = [...new Set(card.models.map(({ task }) => task))].map((task) =>
    card.models.filter((model) => model.task === task),
  );
  const sections = tasks.flatMap((models) => [
    comparison(models),
    ...models.filter(({ selected }) => selected).flatMap(closerLook),
  ]);
  return [heading, ...sections].join("\n\n");
}

function comparison(models: ModelScores[]): string {
  const metrics = [...new Set(models.flatMap((model) => Object.keys(model.metrics)))];
  const rows = models.map((model) => [
    model.name,
    ...metrics.map((metric) => model.metrics[metric]?.toFixed(3) ?? ""),
    model.selected ? "selected" : model.role === "candidate" ? "" : model.role,
  ]);
  return alignColumns([models[0].task, ...metrics, ""], rows);
}

function closerLook({ name, headline, classes, confusion, drivers }: ModelScores): string[] {
  const parts: string[] = [];
  if (headline)
    parts.push(`${name}: ${headline.metric} ${figure(headline.low)} to ${figure(headline.high)} (95% interval)`);
  if (classes) {
    const rows = classes.map(({ label, rows, precision, recall, f1 }) => [
      label,
      count(rows),
      ...[precision, recall, f1].map((value) => value?.toFixed(3) ?? ""),
    ]);
    parts.push(alignColumns(["class", "rows", "precision", "recall", "f1"], rows));
  }
  if (confusion && confusion.labels.length <= MOST_CLASSES) {
    const rows = confusion.labels.map((label, at) => [label, ...confusion.counts[at].map(count)]);
    parts.push(alignColumns(["actual \\ predicted", ...confusion.labels], rows));
  }
  if (drivers?.length) {
    const lines = [...new Set(drivers.map(({ label }) => label))].slice(0, MOST_CLASSES).map((label) => {
      const features = drivers.filter((driver) => driver.label === label).slice(0, DRIVERS_SHOWN);
      return `${label === undefined ? "Weighs most" : `Speaks for ${label}`}: ${features.map(({ feature }) => feature).join(", ")}`;
    });
    parts.push(lines.join("\n"));
  }
  return parts;
}

function figure(value: number | string): string {
  if (typeof value !== "number") return value;
  return Number.isInteger(value) ? count(value) : value.toFixed(3);
}
