import { rectY, ruleY } from "@observablehq/plot";
import { ACCENT } from "../colours.ts";
import { shorten, whole } from "../format.ts";
import type { Html } from "../html.ts";
import { draw, MARGINS, WIDTH, wholeTicks, xAxis, yAxis } from "./plot.ts";

/** Columns at the same place are stacked, the first lowest. */
export interface Column {
  at: number;
  count: number;
  label?: string;
  colour?: string;
}

export interface ColumnOptions {
  x: string;
  y: string;
  /** The distance between neighbouring columns. Default: 1. */
  step?: number;
  format?: (at: number) => string;
  /** For an axis on which round numbers are not the natural places, as with months. */
  ticks?: number[];
}

const FEWEST_PLACES = 5;
const MOST_TICKS = 8;

/** Counts along a numeric axis, so that a year without songs leaves its gap. */
export function columnChart(
  columns: readonly Column[],
  { x, y, step = 1, format = String, ticks }: ColumnOptions,
): Html {
  const places = columns.map(({ at }) => at);
  const [first, last] = [Math.min(...places), Math.max(...places)];
  const span = (last - first) / step + 1;
  const padding = (Math.max(1, FEWEST_PLACES - span + 1) * step) / 2;
  // Thin columns would shimmer with gaps between them.
  const half = step * ((WIDTH - MARGINS.marginLeft) / span > 4 ? 0.42 : 0.5);
  return draw(`${y} by ${x.toLowerCase()}, from ${format(first)} to ${format(last)}`, {
    x: xAxis(x, {
      domain: [first - padding, last + padding],
      ticks: ticks ?? (span <= MOST_TICKS ? [...new Set(places)] : Math.min(span / 2, MOST_TICKS - 2)),
      tickFormat: format,
    }),
    y: yAxis(y, { grid: true, ticks: 5, tickFormat: wholeTicks() }),
    marks: [
      rectY(columns, {
        x1: ({ at }: Column) => at - half,
        x2: ({ at }: Column) => at + half,
        y: "count",
        fill: ({ colour }: Column) => colour ?? ACCENT,
        title: ({ at, label, count }: Column) => `${format(at)}${label ? `, ${shorten(label)}` : ""}: ${whole(count)}`,
      }),
      ruleY([0], { strokeOpacity: 0.5 }),
    ],
  });
}
