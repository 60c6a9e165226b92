import { areaY, dot, line, ruleY } from "@observablehq/plot";
import { DEFAULTS, TREND_GROUPS } from "../../api/defaults.ts";
import type { TrendPoint } from "../../api/types.ts";
import { UsageError } from "../../errors.ts";
import { barChart } from "../../report/charts/bars.ts";
import { draw, WIDTH, wholeTicks, xAxis, yAxis } from "../../report/charts/plot.ts";
import { GENRE_COLOURS, genrePalette, PAPER, type Palette } from "../../report/colours.ts";
import { legend, panels, table } from "../../report/figure.ts";
import { counted, decadeName, humanise, percent, shorten, whole } from "../../report/format.ts";
import { type Content, type Html, html } from "../../report/html.ts";
import { grouped } from "../../report/rows.ts";
import type { Page, Visit } from "../visit.ts";
import { conditionOf, filterFields, filtersOf } from "./filters.ts";
import { card, empty, field, heading, later, link, name, select, urlOf } from "./pieces.ts";

type By = (typeof TREND_GROUPS)[number];

interface Drawing {
  by: By;
  colourOf: Palette;
  /** The search for a point's songs. */
  hrefOf(point: TrendPoint): string;
}

const EXAMPLES = ["love, money", "night, morning", "dance, cry", "my heart"];
/** A group of fewer songs may have any share by chance. */
const FEW_SONGS = 20;
const MOST_GENRES = 15;
const WIDE = { width: 1000, height: 400 };
const NARROW = { width: WIDTH, height: 300 };

export async function trendsPage(visit: Visit): Promise<Page> {
  const [terms, by] = [visit.given.text("terms"), visit.given.choice("by", TREND_GROUPS)];
  const box = html`<input type="search" name="terms" value="${terms}" placeholder="love, money, my heart">`;
  const groups = select(
    "by",
    by,
    TREND_GROUPS.map((group) => [group, humanise(group)]),
  );
  const examples = EXAMPLES.map((example) => html`<li>${link("/trends", { terms: example }, example)}</li>`);
  return {
    title: terms ? `${terms} · Trends` : "Trends",
    body: [
      heading("Trends"),
      html`<form class="card controls">${field("Words or phrases, with commas between", box, "grow")}${field("By", groups)}${filterFields(visit)}<button>Draw</button></form>`,
      terms
        ? later("trend", { terms, by, ...filtersOf(visit) }, "the chart")
        : card(
            "How many songs have a word?",
            "Type your own, or try one of these.",
            html`<ul class="chips">${examples}</ul>`,
          ),
    ],
  };
}

export async function trendPart(visit: Visit): Promise<Content> {
  const terms = [
    ...new Set(
      visit.given
        .required("terms")
        .split(/[,，、]/)
        .map((term) => term.trim()),
    ),
  ].filter(Boolean);
  if (terms.length === 0 || terms.length > GENRE_COLOURS)
    throw new UsageError(`Give 1 to ${GENRE_COLOURS} words or phrases.`);
  const by = visit.given.choice("by", TREND_GROUPS) ?? DEFAULTS.trendBy;
  const filters = filtersOf(visit);
  const points = await visit.lake.trend(terms, { by, where: conditionOf(filters), ...visit.options });
  if (points.length === 0) return empty(`There are no songs with a ${by === "genre" ? by : "year"} to count.`);
  const hrefOf = ({ term: q, group }: TrendPoint): string => {
    if (typeof group === "string") return urlOf("/search", { q, ...filters, genre: group });
    const last = by === "decade" ? group + 9 : group;
    return urlOf("/search", {
      q,
      ...filters,
      from: Math.max(group, filters.from ?? group),
      to: Math.min(last, filters.to ?? last),
    });
  };
  const drawing = { by, hrefOf, colourOf: genrePalette(terms) };
  const drawn = worthDrawing(points, by);
  const left = (points.length - drawn.length) / terms.length;
  const unsung = terms.filter((term) => !points.some((point) => point.term === term && point.songs > 0));
  return card(`Share of songs by ${by}`, "Click the chart for the songs behind a share.", [
    by === "genre" ? genreCharts(drawn, drawing) : timeCharts(drawn, terms, drawing),
    html`<p class="note">The ${by === "genre" ? "lines" : "bands"} are 95% intervals.${left > 0 && ` Not drawn, for having few songs: ${counted(left, by)}.`}</p>`,
    unsung.map((term) => html`<p class="note">No song has “${name(term)}”.</p>`),
    html`<details><summary>The numbers</summary>${numbers(points, drawing)}</details>`,
  ]);
}

/** Small groups would set the scale. They stay where they are most of the groups, or all genres. */
function worthDrawing(points: TrendPoint[], by: By): TrendPoint[] {
  const large = points.filter(({ of }) => of >= FEW_SONGS);
  if (by !== "genre") return 2 * large.length > points.length ? large : points;
  const bySize = (large.length > 0 ? large : points).toSorted((a, b) => b.of - a.of);
  const genres = [...new Set(bySize.map(({ group }) => group))].slice(0, MOST_GENRES);
  return points.filter(({ group }) => genres.includes(group));
}

function share(value: number): string {
  return percent(value, value > 0 && value < 0.1 ? (value < 0.01 ? 2 : 1) : 0);
}

function tick(value: number): string {
  return `${Number((100 * value).toPrecision(3))}%`;
}

function groupName({ group }: TrendPoint, by: By): string {
  return by === "decade" ? decadeName(Number(group)) : String(group);
}

function timeCharts(points: TrendPoint[], terms: string[], drawing: Drawing): Content {
  return [
    legend(terms.map((label) => ({ label, colour: drawing.colourOf(label) }))),
    html`<div class="on-wide">${timeChart(points, drawing, WIDE)}</div><div class="on-narrow">${timeChart(points, drawing, NARROW)}</div>`,
  ];
}

function timeChart(points: TrendPoint[], { by, colourOf, hrefOf }: Drawing, size: typeof WIDE): Html {
  const places = [...new Set(points.map(({ group }) => group))];
  const at = { x: "group", y: "share" };
  const colour = ({ term }: TrendPoint): string => colourOf(term);
  const format = by === "decade" ? decadeName : String;
  return draw(`Share of songs by ${by}`, {
    ...size,
    x: xAxis(humanise(by), {
      ticks: places.length <= size.width / 60 ? places : size.width / 100,
      tickFormat: wholeTicks(format),
      inset: 10,
    }),
    y: yAxis("Songs that have it", {
      domain: [0, Math.max(...points.map(({ high }) => high))],
      ticks: 5,
      tickFormat: tick,
      grid: true,
    }),
    marks: [
      ruleY([0], { strokeOpacity: 0.5 }),
      areaY(points, { x: "group", y1: "low", y2: "high", z: "term", fill: colour, fillOpacity: 0.14 }),
      line(points, { ...at, z: "term", stroke: colour, strokeWidth: 2 }),
      dot(points, {
        ...at,
        r: size === WIDE || places.length < 20 ? 4 : 2.5,
        fill: colour,
        stroke: PAPER,
        strokeWidth: 1,
        href: hrefOf,
        title: (point: TrendPoint) =>
          `${shorten(point.term)}, ${groupName(point, by)}: ${share(point.share)} (${whole(point.songs)} of ${whole(point.of)})`,
      }),
    ],
  });
}

function genreCharts(all: TrendPoint[], { colourOf, hrefOf }: Drawing): Content {
  const axisValues = all.map(({ high }) => high);
  const charts = [...grouped(all, ({ term }) => term)].map(([term, points]) => ({
    title: name(term),
    body: barChart(
      points
        .toSorted((a, b) => b.share - a.share)
        .map((point) => ({
          label: String(point.group),
          value: point.share,
          interval: point,
          colour: colourOf(term),
          href: hrefOf(point),
        })),
      { category: "Genre", measure: "Songs that have it", format: share, tickFormat: tick, axisValues },
    ),
  }));
  return panels(charts);
}

function numbers(points: TrendPoint[], { by, hrefOf }: Drawing): Html {
  return table("The numbers", points, [
    { heading: "Term", cell: ({ term }) => name(term) },
    { heading: humanise(by), cell: (point) => html`<a href="${hrefOf(point)}">${name(groupName(point, by))}</a>` },
    { heading: "Songs", cell: ({ songs, of }) => `${whole(songs)} of ${whole(of)}`, numeric: true },
    { heading: "Share", cell: (point) => share(point.share), numeric: true },
    { heading: "95% interval", cell: ({ low, high }) => `${share(low)} to ${share(high)}`, numeric: true },
  ]);
}
