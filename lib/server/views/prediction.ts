import type { Prediction } from "../../api/types.ts";
import { barChart } from "../../report/charts/bars.ts";
import type { Palette } from "../../report/colours.ts";
import { decimal, percent } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { empty, name } from "./pieces.ts";

const MOST_LABELS = 6;

/** The words and pairs of words that spoke for the label. A measure, such as "(length)", stands in brackets. */
export function drivingWords({ drivers = [], label }: Prediction): string[] {
  return drivers
    .filter((driver) => (driver.label ?? null) === label && !driver.feature.startsWith("("))
    .map(({ feature }) => feature);
}

export function showPrediction(prediction: Prediction, colourOf: Palette): Content {
  const { label, probabilities, value, note, drivers = [] } = prediction;
  if (typeof value === "number" && label === null) return html`<p>The model estimates <b>${decimal(value, 2)}</b>.</p>`;
  if (label === null) return empty(note ?? "The model gives no label.");
  const bars = Object.entries(probabilities)
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_LABELS)
    .map(([label, value]) => ({ label, value, colour: colourOf(label) }));
  const share = (value: number): string => percent(value);
  const reasons = drivers
    .filter((driver) => driver.label === label)
    .map(({ feature }) => html`<li>${name(feature)}</li>`);
  return [
    html`<p>The model says <b>${name(label)}</b>.</p>`,
    barChart(bars, { category: "", measure: "Probability", format: share, tickFormat: share, axisValues: [1] }),
    reasons.length > 0 && html`<p class="note">What spoke most for it:</p><ul class="chips">${reasons}</ul>`,
  ];
}
