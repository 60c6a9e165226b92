import { type Estimate, intervalChart } from "../charts/lines.ts";
import type { Contents } from "../contents.ts";
import type { Mean } from "../evidence.ts";
import { figure, fromAnalyses, panels } from "../figure.ts";
import { type Html, html } from "../html.ts";
import { OVER_TIME, SENTIMENT_NOTE } from "../lyric-measures.ts";
import { total } from "../rows.ts";
import type { Maybe, Section } from "../section.ts";
import { trendFindings, trendsOf, trendTable } from "../trends.ts";

/** With fewer, the interval would fill the chart. */
const FEWEST_ARTISTS = 5;
const FEWEST_POINTS = 3;

export function changeSection(contents: Contents): Section {
  const trends = trendsOf(contents, "lyrics-trends", OVER_TIME);
  const findings = trendFindings(trends, contents.rows("lyrics-per-decade"));
  const measures = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(trends.map(({ of }) => of.measure));
  return {
    id: "change",
    title: "Over time",
    introduction: "How the lyrics in this lake changed over the years. Other songs of those years may differ.",
    findings: findings.some(Boolean)
      ? findings
      : [
          trends.length > 0 && {
            highlight: "No clear change",
            sentence: html`Early and late songs do not clearly differ in ${measures}.`,
          },
        ],
    blocks: [overTime(contents), trendTable(trends, "lyrics-trends", "Early and late songs")],
    needs: html`Songs of several years, by several artists, in a file with a <code>year</code> column.`,
  };
}

/** By year, unless more of the songs can be shown by decade. */
function overTime(contents: Contents): Maybe<Html> {
  const [years, decades] = (["year", "decade"] as const).map((unit) => {
    const rows = contents.rows<Mean & Record<typeof unit, number>>(`lyrics-per-${unit}`);
    const shown = rows.filter(({ artists }) => artists >= FEWEST_ARTISTS);
    const charts = OVER_TIME.map((of) => ({
      of,
      points: shown.flatMap(({ measure, mean, low, high, [unit]: at }): Estimate[] =>
        measure === of.measure && low !== null && high !== null ? [{ at, mean, low, high }] : [],
      ),
    })).filter(({ points }) => points.length >= FEWEST_POINTS);
    return { unit, charts, songs: charts.length > 0 ? total(shown, ({ songs }) => songs) : 0 };
  });
  const { unit, charts } = years.songs >= 0.75 * decades.songs ? years : decades;
  if (charts.length === 0) return undefined;
  const each = charts.map(({ of, points }) => ({
    title: of.title,
    body: intervalChart(points, { x: unit === "year" ? "Year" : "Decade", y: of.axis, yFormat: of.format }),
  }));
  return figure({
    title: `Lyrics per ${unit}`,
    note: `Each band is a 95% interval. A ${unit} with fewer than about ${FEWEST_ARTISTS} artists is left out. ${SENTIMENT_NOTE}`,
    wide: true,
    body: panels(each),
    origin: fromAnalyses(`lyrics-per-${unit}`),
  });
}
