import { areaY, dot, line, type PlotOptions, ruleY } from "@observablehq/plot";
import { ACCENT, MUTED } from "../colours.ts";
import { compact, percent, shorten } from "../format.ts";
import type { Html } from "../html.ts";
import { draw, HEIGHT, PANEL_WIDTH, wholeTicks, xAxis, yAxis } from "./plot.ts";

export interface Line {
  label: string;
  colour: string;
  points: [x: number, y: number][];
}

export interface TrendOptions {
  x: string;
  y: string;
  xFormat?: (value: number) => string;
  yFormat?: (value: number) => string;
  /** Values below 1 are drawn at 1. */
  logarithmic?: boolean;
  /** Draws it small and filled, on a scale up to this value that its neighbours share. */
  panelTop?: number;
}

const PANEL_HEIGHT = 160;
const INTERVAL_HEIGHT = 200;
const MOST_DOTS = 30;

export function trendChart(lines: readonly Line[], options: TrendOptions): Html {
  const { x, y, xFormat = String, yFormat = compact, logarithmic, panelTop } = options;
  const floor = logarithmic ? 1 : 0;
  const drawn = lines.map((each) => ({
    ...each,
    points: each.points.map(([at, value]) => [at, Math.max(floor, value)]),
  }));
  const places = [...new Set(lines.flatMap(({ points }) => points.map(([at]) => at)))];
  const values = drawn.flatMap(({ points }) => points.map(([, value]) => value));
  const top = panelTop ?? Math.max(...values);
  const size: PlotOptions = panelTop ? { width: PANEL_WIDTH, height: PANEL_HEIGHT } : { height: HEIGHT };
  return draw(`${y} by ${x.toLowerCase()}: ${lines.map(({ label }) => shorten(label)).join(", ")}`, {
    ...size,
    x: xAxis(x, { ticks: places.length <= 4 ? places : panelTop ? 3 : 6, tickFormat: wholeTicks(xFormat), inset: 6 }),
    y: yAxis(y, {
      ...(logarithmic ? powersOfTen(Math.min(...values), top) : { domain: [0, top || 1], ticks: panelTop ? 2 : 5 }),
      tickFormat: yFormat,
      grid: true,
    }),
    marks: [
      logarithmic ? null : ruleY([0], { strokeOpacity: 0.5 }),
      drawn.map(({ points, colour }) => [
        panelTop ? areaY(points, { x: ([at]) => at, y: ([, value]) => value, fill: colour, fillOpacity: 0.15 }) : null,
        line(points, { stroke: colour, strokeWidth: 2 }),
        points.length <= MOST_DOTS ? dot(points, { fill: colour, r: 2.5 }) : null,
      ]),
    ],
  });
}

export interface Estimate {
  at: number;
  mean: number;
  low: number;
  high: number;
}

/** A small chart of means within their intervals. It shows a change, so its scale need not start at zero. */
export function intervalChart(points: readonly Estimate[], { x, y, yFormat }: TrendOptions): Html {
  return draw(`${y} by ${x.toLowerCase()}, from ${points[0].at} to ${points[points.length - 1].at}`, {
    width: PANEL_WIDTH,
    height: INTERVAL_HEIGHT,
    x: xAxis(x, { ticks: 4, tickFormat: wholeTicks(String), inset: 6 }),
    y: yAxis(y, { ticks: 4, tickFormat: yFormat, grid: true }),
    marks: [
      areaY(points, { x: "at", y1: "low", y2: "high", fill: ACCENT, fillOpacity: 0.2 }),
      line(points, { x: "at", y: "mean", stroke: ACCENT, strokeWidth: 2 }),
      points.length <= MOST_DOTS ? dot(points, { x: "at", y: "mean", fill: ACCENT, r: 2.5 }) : null,
    ],
  });
}

function powersOfTen(low: number, high: number): PlotOptions["y"] {
  const first = Math.floor(Math.log10(low));
  const count = Math.max(1, Math.ceil(Math.log10(high)) - first) + 1;
  const ticks = Array.from({ length: count }, (_, index) => 10 ** (first + index));
  return { type: "log", domain: [ticks[0], ticks[count - 1]], ticks };
}

export function rocChart(curves: readonly Line[]): Html {
  const rate = { domain: [0, 1], ticks: 5, tickFormat: (share: number) => percent(share), grid: true };
  const chance = [0, 1].map((end) => [end, end]);
  return draw(`ROC curves: ${curves.map(({ label }) => shorten(label)).join(", ")}`, {
    height: 320,
    x: xAxis("False positive rate", rate),
    y: yAxis("True positive rate", rate),
    marks: [
      line(chance, { stroke: MUTED, strokeDasharray: "4 4" }),
      curves.map(({ points, colour }) => line(points, { stroke: colour, strokeWidth: 2 })),
    ],
  });
}
