import type { Cell, Driver, PredictedRow, Prediction, PredictionPages, QueryPages } from "../api/types.ts";
import { NAME_LENGTH, shorten } from "../text/shorten.ts";
import { alignColumns } from "./formats/table.ts";

interface Layout {
  hasValue: boolean;
  explain: boolean;
}

type Columns = Record<string, (row: PredictedRow) => Cell>;

const LABELS_SHOWN = 10;
const DRIVERS_PER_CELL = 5;

/** Predictions as rows to print, beside each song's name. */
export function predictionRows({ hasValue, pages }: PredictionPages, explain: boolean): QueryPages {
  const columns = flatColumns({ hasValue, explain });
  const cells = Object.values(columns);
  async function* pagesOfCells(): AsyncGenerator<Cell[][]> {
    for await (const page of pages) yield page.map((row) => cells.map((cell) => cell(row)));
  }
  return { columns: Object.keys(columns), pages: pagesOfCells() };
}

/** One prediction, for people. */
export function describePrediction({ label, probabilities, value, note, drivers }: Prediction): string {
  const answer = label ?? (typeof value === "number" ? String(rounded(value)) : undefined);
  if (answer === undefined) return `No prediction. ${note}`;
  const likeliest = Object.entries(probabilities)
    .sort(([, a], [, b]) => b - a)
    .slice(0, LABELS_SHOWN)
    .map(([name, probability]) => [name, probability.toFixed(3)]);
  const sections =
    label === null ? [answer] : [shorten(answer, NAME_LENGTH), alignColumns(["label", "probability"], likeliest)];
  if (drivers?.length) {
    const rows = drivers.map((driver) => [driver.feature, driver.label ?? "", driver.weight.toFixed(2)]);
    sections.push(alignColumns(["because of", "speaks for", "weight"], rows));
  }
  return sections.join("\n\n");
}

export function describeShares(shares: Record<string, number>): string {
  const largestFirst = Object.entries(shares).sort(([, a], [, b]) => b - a);
  const each = largestFirst.map(([label, share]) => `${shorten(label)} ${(100 * share).toFixed(1)}%`);
  return `Estimated class shares: ${each.join(", ")}.\nThat holds only if each class is here as it was in training. If you know the shares, give them.`;
}

function flatColumns({ hasValue, explain }: Layout): Columns {
  return {
    row: ({ row }) => row,
    title: ({ title }) => title,
    artist: ({ artist }) => artist,
    label: ({ prediction }) => prediction.label,
    probability: ({ prediction: { label, probabilities } }) => (label === null ? null : rounded(probabilities[label])),
    ...(hasValue && { value: ({ prediction: { value } }) => (typeof value === "number" ? rounded(value) : null) }),
    ...(explain && {
      because: ({ prediction }) =>
        (prediction.label ?? prediction.value ?? null) === null ? null : reasons(prediction),
    }),
    id: ({ prediction }) => prediction.source_id ?? prediction.track_id ?? null,
    note: ({ prediction }) => (typeof prediction.value === "number" ? null : (prediction.note ?? null)),
  };
}

function reasons({ label, drivers = [] }: Prediction): string {
  const describe = (driver: Driver): string => {
    if (driver.label === undefined)
      return `${driver.feature} ${driver.weight > 0 ? "+" : ""}${driver.weight.toFixed(1)}`;
    return driver.label === label ? driver.feature : `despite ${driver.feature}`;
  };
  return drivers.slice(0, DRIVERS_PER_CELL).map(describe).join(", ");
}

function rounded(value: number): number {
  return Number(value.toFixed(3));
}
