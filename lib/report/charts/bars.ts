import { barX, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { ACCENT, INK, PAPER } from "../colours.ts";
import { compact, shorten, whole } from "../format.ts";
import type { Html } from "../html.ts";
import { bands, draw, FONT_SIZE, MARGINS, WIDTH, wholeTicks, xAxis, yAxis } from "./plot.ts";
import { fitted, widest } from "./text-width.ts";

export interface Bar {
  label: string;
  value: number;
  colour?: string;
  /** Where a click on it leads. Either all bars have one, or none. */
  href?: string;
  /** Drawn as a whisker. */
  interval?: { low: number; high: number };
}

export interface BarOptions {
  /** What the bars are of, and what their length is: the titles of the axes. */
  category: string;
  measure: string;
  /** For the number beside each bar. Default: a count. */
  format?: (value: number) => string;
  tickFormat?: (value: number) => string;
  /** Values that the axis must cover, so that charts side by side share a scale. */
  axisValues?: number[];
  width?: number;
}

const ROW_HEIGHT = 23;
const GAP = 6;
const LABEL_SHARE = 0.46;
const BARS_DESCRIBED = 8;

/** Bars lie on their side, so that their names can be read. */
export function barChart(bars: readonly Bar[], options: BarOptions): Html {
  const { category, measure, format = whole, axisValues = [], width = WIDTH } = options;
  const labels = bars.map(({ label }) => fitted(label, width * LABEL_SHARE, FONT_SIZE));
  const ends = [0, ...axisValues, ...bars.flatMap((bar) => [endOf(bar), bar.value, bar.interval?.low ?? 0])];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const figures = bars.map(({ value }) => format(value));
  const y = (_: Bar, index: number): number => index;
  const description = bars.slice(0, BARS_DESCRIBED).map(({ label }, index) => `${shorten(label)}: ${figures[index]}`);
  return draw(`${measure}. ${description.join("; ")}`, {
    width,
    height: MARGINS.marginTop + bars.length * ROW_HEIGHT + MARGINS.marginBottom,
    marginLeft: widest(labels, FONT_SIZE) + 2 * GAP,
    marginRight: widest(figures, FONT_SIZE) + 2 * GAP,
    x: xAxis(measure, {
      domain: [low, high > low ? high : 1],
      ticks: width < WIDTH ? 2 : 4,
      tickFormat: options.tickFormat ?? (options.format ? compact : wholeTicks()),
      tickSize: 0,
      grid: true,
    }),
    y: yAxis(category, { ...bands(labels), padding: 0.24 }),
    marks: [
      barX(bars, {
        x: "value",
        y,
        fill: ({ colour }: Bar) => colour ?? ACCENT,
        title: ({ label }: Bar, index: number) => `${shorten(label)}: ${figures[index]}`,
        href: bars[0]?.href && "href",
        rx: 2,
      }),
      ruleX([0], { strokeOpacity: 0.5 }),
      whiskers(bars),
      text(bars, { x: endOf, y, text: figures, dx: GAP, textAnchor: "start" }),
    ],
  });
}

/** Each has a halo, to show on a bar of any colour. */
function whiskers(bars: readonly Bar[]): Markish {
  const spans = bars.flatMap(({ interval }, y) => (interval ? [{ ...interval, y }] : []));
  const whisker = (stroke: string, strokeWidth: number): Markish =>
    ruleY(spans, { x1: "low", x2: "high", y: "y", stroke, strokeWidth, strokeLinecap: "round" });
  return spans.length > 0 ? [whisker(PAPER, 3.5), whisker(INK, 1.5)] : null;
}

/** Where a bar's number goes: past its whisker, and for a negative bar on the free side of zero. */
function endOf({ value, interval }: Bar): number {
  return Math.max(0, value, interval?.high ?? 0);
}
