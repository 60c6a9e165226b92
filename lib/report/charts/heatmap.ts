import { cell, text } from "@observablehq/plot";
import { ACCENT, CONTRAST, INK, PAPER } from "../colours.ts";
import { shorten } from "../format.ts";
import type { Html } from "../html.ts";
import { bands, draw, FONT_SIZE, MARGINS, WIDTH, xAxis, yAxis } from "./plot.ts";
import { fitted, widest } from "./text-width.ts";

export interface HeatCell {
  row: number;
  column: number;
  /** From -1 to 1: the sign picks the colour, and the size its strength. */
  heat: number;
  text: string;
  /** Where a click on it leads. Either all cells have one, or none. */
  href?: string;
}

export interface HeatmapOptions {
  x: string;
  y: string;
  rows: readonly string[];
  columns: readonly string[];
  description: string;
  width?: number;
}

const LABEL_WIDTH = 110;
const GRID_HEIGHT = 240;
const LOWEST_CELL = 28;
const GAP = 10;
const PALEST = 0.05;
/** On a cell that is stronger than this, the page's own colour is easier to read than ink. */
const STRONG = 0.7;

export function heatmap(cells: readonly HeatCell[], options: HeatmapOptions): Html {
  const { x, y, rows, columns, description, width = WIDTH } = options;
  const [rowLabels, columnLabels] = [rows, columns].map((names) =>
    names.map((name) => fitted(name, LABEL_WIDTH, FONT_SIZE)),
  );
  const marginLeft = widest(rowLabels, FONT_SIZE) + GAP;
  const cellWidth = (width - marginLeft) / columns.length;
  const labelWidth = widest(columnLabels, FONT_SIZE);
  const slanted = labelWidth > cellWidth - 2;
  const marginBottom = MARGINS.marginBottom + (slanted ? Math.round(labelWidth * Math.SQRT1_2) : 0);
  const cellHeight = Math.min(cellWidth, Math.max(LOWEST_CELL, GRID_HEIGHT / Math.max(2, rows.length)));
  const textWidth = widest(
    cells.map((each) => each.text),
    FONT_SIZE,
  );
  const place = { x: "column", y: "row" };
  return draw(description, {
    width,
    height: Math.round(MARGINS.marginTop + rows.length * cellHeight + marginBottom),
    marginLeft,
    marginRight: 0,
    marginBottom,
    x: xAxis(x, { ...bands(columnLabels), tickRotate: slanted ? -45 : 0, tickSize: 0, labelOffset: marginBottom - 6 }),
    y: yAxis(y, bands(rowLabels)),
    padding: 0.06,
    round: false,
    marks: [
      cell(cells, {
        ...place,
        rx: 2,
        href: cells[0]?.href && "href",
        fill: ({ heat }: HeatCell) => (heat < 0 ? CONTRAST : ACCENT),
        fillOpacity: ({ heat }: HeatCell) => PALEST + (1 - PALEST) * Math.abs(heat),
        title: (each: HeatCell) => `${shorten(rows[each.row])}, ${shorten(columns[each.column])}: ${each.text}`,
      }),
      text(cells, {
        ...place,
        text: "text",
        fill: ({ heat }: HeatCell) => (Math.abs(heat) > STRONG ? PAPER : INK),
        fontSize: FONT_SIZE * Math.min(1, (cellWidth * 0.86) / textWidth),
        pointerEvents: "none",
      }),
    ],
  });
}
