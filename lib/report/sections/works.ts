import { areLinksStale } from "../../studies/works/freshness.ts";
import { barChart } from "../charts/bars.ts";
import { PANEL_WIDTH } from "../charts/plot.ts";
import { ACCENT, MUTED } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, missing, named, panels, type TableColumn, table } from "../figure.ts";
import { counted, decadeName, decimal, humanise, percent, whole } from "../format.ts";
import { type Content, type Html, html } from "../html.ts";
import { greatest, grouped } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type Rate = {
  source: string;
  kind: string;
  other_table: string;
  songs: number;
  matched: number;
  unnamed_rows: number;
  unlinked_rows: number;
};
type Miss = { source: string; other_table: string; missed: number; title: string; artist: string };
type Link = {
  measure: string;
  outcome: string;
  decade: number | null;
  songs: number;
  correlation: number;
  low: number;
  high: number;
  beyond_noise: boolean;
};

const MOST_SOURCES = 20;
const MOST_MISS_LISTS = 8;
const MOST_DECADES_IN_HALF_A_ROW = 3;
const LINK_ANALYSES: Record<string, string> = {
  "chart-success-by-lyrics": "Lyrics",
  "chart-success-by-sound": "Sound",
};
/** Below this a correlation explains under a twentieth of the differences between songs. */
const WEAK = 0.22;

const TABLES: Record<string, { heading: string; found: string; lacking: string }> = {
  charts: { heading: "On a chart", found: "are on a chart", lacking: "on no chart" },
  songs: { heading: "With lyrics", found: "have lyrics in the lake", lacking: "without lyrics" },
  tracks: { heading: "With a track", found: "have a track in the lake", lacking: "without a track" },
  plays: { heading: "Played", found: "were played", lacking: "never played" },
};
const OUTCOMES: Record<string, { heading: string; more: string; less: string }> = {
  peak: { heading: "A higher peak", more: "peaked higher", less: "peaked lower" },
  weeks: { heading: "More weeks", more: "stayed longer", less: "left sooner" },
};
const MORE_OF: Record<string, string> = {
  sentiment: "more positive lyrics",
  repetition: "more repeated lines",
  valence: "a more cheerful sound",
  loudness: "a louder sound",
  tempo: "a faster tempo",
  duration: "a longer running time",
};

export function worksSection(contents: Contents): Section {
  const rates = contents.rows<Rate>("match-rates");
  const linksOf = (analysis: string): Link[] => contents.rows<Link>(analysis).filter(isMeasured);
  const cited = Object.keys(LINK_ANALYSES).filter((analysis) => linksOf(analysis).length > 0);
  const overall = cited.flatMap(linksOf).filter(({ decade }) => decade === null);
  return {
    id: "works",
    title: "Across tables",
    introduction: "The same song in lyrics, charts, tracks and plays, however each file spells it.",
    findings: [linkFinding(overall), matchFinding(rates)],
    blocks:
      rates.length > 0
        ? [
            outOfDate(contents),
            ...matchFigures(rates, contents.rows<Miss>("match-misses")),
            overall.length > 0 && linkChart(overall, cited),
            ...cited.flatMap((analysis) =>
              Object.keys(OUTCOMES).map((outcome) => decadeTable(linksOf(analysis), outcome, analysis)),
            ),
          ]
        : [],
  };
}

export function outOfDate(contents: Contents): Maybe<Html> {
  return (
    areLinksStale(contents.card("works"), contents.lake.sources) &&
    missing(
      html`Files were loaded or removed after the songs were linked, so these figures may be wrong. Run <code>songlake train works</code>.`,
    )
  );
}

/** With too few songs there is only a count. */
function isMeasured({ correlation }: Link): boolean {
  return typeof correlation === "number";
}

function matchFinding(rates: Rate[]): Maybe<Finding> {
  const best = greatest(rates, ({ matched, songs }) => (matched * matched) / Math.max(1, songs));
  return (
    best !== undefined &&
    best.matched > 0 && {
      highlight: percent(best.matched / best.songs),
      sentence: html`Of the ${counted(best.songs, "song")} in ${named(best.source)}, ${whole(best.matched)} ${TABLES[best.other_table].found}.`,
    }
  );
}

function matchFigures(rates: Rate[], misses: Miss[]): Maybe<Html>[] {
  const sources = [...grouped(rates, ({ source }) => source).values()];
  const linked = sources.filter(([{ songs }]) => songs > 0);
  const unlinked = sources.map(([rate]) => rate).filter(({ unlinked_rows }) => unlinked_rows > 0);
  return [
    unlinked.length > 0 &&
      missing(
        html`The match rates leave out rows of ${named(unlinked[0].source)}${unlinked.length > 1 && ` and ${counted(unlinked.length - 1, "other file")}`} that are not linked yet. Run <code>songlake rebuild</code> if an earlier release loaded them, and otherwise <code>songlake train works</code>.`,
      ),
    linked.length > 0 && matchTable(linked),
    misses.length > 0 && rates.some(({ matched }) => matched > 0) && missTable(rates, misses),
  ];
}

function matchTable(sources: Rate[][]): Html {
  const others = Object.keys(TABLES).filter((name) => sources.flat().some(({ other_table }) => other_table === name));
  const rateColumn = (name: string): TableColumn<Rate[]> => ({
    heading: TABLES[name].heading,
    numeric: true,
    cell(own): Content {
      const rate = own.find(({ other_table }) => other_table === name);
      return rate && html`${percent(rate.matched / rate.songs, 1)}<small>${whole(rate.matched)}</small>`;
    },
  });
  return figure({
    title: "How many of each file's songs the other tables have",
    note: `A song counts once, with all its spellings and versions.${sources.length > MOST_SOURCES ? ` The ${MOST_SOURCES} largest files.` : ""}`,
    wide: true,
    body: table("Match rates", sources.slice(0, MOST_SOURCES), [
      {
        heading: "File",
        cell: ([{ source, kind, unnamed_rows }]) =>
          html`${named(source)}<small>${kind}${unnamed_rows > 0 && `; ${counted(unnamed_rows, "row")} without a title or an artist left out`}</small>`,
      },
      { heading: "Songs", cell: ([{ songs }]) => whole(songs), numeric: true },
      ...others.map(rateColumn),
    ]),
    origin: fromAnalyses("match-rates"),
  });
}

/** Where most songs are found, the rest are the most likely to be misspelt. */
function missTable(rates: Rate[], misses: Miss[]): Html {
  const lists = rates
    .filter(({ matched }) => matched > 0)
    .toSorted((a, b) => b.matched / b.songs - a.matched / a.songs)
    .map((rate) => misses.filter((miss) => miss.source === rate.source && miss.other_table === rate.other_table))
    .filter(({ length }) => length > 0);
  return figure({
    title: "Examples of songs that were not found",
    note: "The other table either lacks them, or names them too differently.",
    wide: true,
    body: table("Songs that were not found", lists.slice(0, MOST_MISS_LISTS), [
      {
        heading: "File",
        cell: ([{ source, other_table, missed }]) =>
          html`${named(source)}<small>${counted(missed, "song")} ${TABLES[other_table].lacking}</small>`,
      },
      {
        heading: "Examples",
        cell: (own) => own.map(({ title, artist }) => html`<div>${named(title)} · ${named(artist)}</div>`),
      },
    ]),
    origin: fromAnalyses("match-misses"),
  });
}

function linkFinding(overall: Link[]): Maybe<Finding> {
  const clear = overall.filter(({ beyond_noise }) => beyond_noise);
  // The one that is surest to be large, since a few songs can give a great correlation.
  const link = greatest(clear, ({ low, high }) => Math.min(Math.abs(low), Math.abs(high)));
  if (!link) {
    const measures = [...new Set(overall.map(({ measure }) => measure))];
    const subject = measures.length > 2 ? `none of ${measures.length} measures` : `neither ${measures.join(" nor ")}`;
    return (
      measures.length > 0 && {
        highlight: "No clear link",
        sentence: html`Among songs that entered the chart in one year, ${measures.length > 1 ? `${subject} goes` : `${measures[0]} does not go`} with the peak or the stay beyond noise.`,
      }
    );
  }
  const { measure, outcome, correlation, low, high, songs } = link;
  return {
    highlight: humanise(measure),
    sentence: html`Among songs that entered the chart in one year, those with ${MORE_OF[measure] ?? `more ${measure}`} ${OUTCOMES[outcome][correlation > 0 ? "more" : "less"]}. The correlation is ${Math.abs(correlation) < WEAK && "weak: "}${decimal(correlation, 2)} (${decimal(low, 2)} to ${decimal(high, 2)}), over ${counted(songs, "song")}.`,
  };
}

function linkChart(overall: Link[], cited: string[]): Html {
  const axisValues = overall.flatMap(({ low, high }) => [low, high]);
  const charts = [...grouped(overall, ({ outcome }) => outcome)].map(([outcome, own]) => ({
    title: OUTCOMES[outcome].heading,
    body: barChart(
      own.map(({ measure, songs, correlation, low, high, beyond_noise }) => ({
        label: `${humanise(measure)} (${whole(songs)})`,
        value: correlation,
        interval: { low, high },
        colour: beyond_noise ? ACCENT : MUTED,
      })),
      {
        width: PANEL_WIDTH,
        category: "Measure (songs)",
        measure: "Rank correlation",
        format: (value) => decimal(value, 2),
        axisValues,
      },
    ),
  }));
  return figure({
    title: "What goes with success on the chart",
    note: "Each song is compared only with those that entered its chart in the same year. Whiskers are 95% intervals. Among so many figures a few miss zero by chance, so a bar is grey unless it is well beyond noise. Sentiment is of English songs only. The figures hold for the songs in these files, which may all be hits, and show no cause.",
    wide: true,
    body: panels(charts),
    origin: fromAnalyses(...cited),
  });
}

function decadeTable(links: Link[], outcome: string, analysis: string): Maybe<Html> {
  const own = links.filter((link) => link.outcome === outcome && link.decade !== null);
  const decades = [...new Set(own.map(({ decade }) => decade ?? 0))].sort((a, b) => a - b);
  const title = `${LINK_ANALYSES[analysis]} and ${OUTCOMES[outcome].heading.toLowerCase()}, by decade`;
  const decadeColumn = (decade: number): TableColumn<Link[]> => ({
    heading: decadeName(decade),
    numeric: true,
    cell(ofMeasure): Content {
      const link = ofMeasure.find((each) => each.decade === decade);
      if (!link) return undefined;
      const value = decimal(link.correlation, 2);
      return html`${link.beyond_noise ? html`<b>${value}</b>` : value}<small class="unbroken">${decimal(link.low, 2)} to ${decimal(link.high, 2)}<br>${counted(link.songs, "song")}</small>`;
    },
  });
  return (
    decades.length > 1 &&
    figure({
      title,
      note: "The same correlations, with their 95% intervals. Only those in bold are beyond noise. A gap has too few songs.",
      wide: decades.length > MOST_DECADES_IN_HALF_A_ROW,
      body: table(
        title,
        [...grouped(own, ({ measure }) => measure).values()],
        [{ heading: "Measure", cell: ([{ measure }]) => humanise(measure) }, ...decades.map(decadeColumn)],
      ),
      origin: fromAnalyses(analysis),
    })
  );
}
