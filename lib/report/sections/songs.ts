import { barChart } from "../charts/bars.ts";
import { columnChart } from "../charts/columns.ts";
import { trendChart } from "../charts/lines.ts";
import { ACCENT, CONTRAST } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, legend, missing, named, table } from "../figure.ts";
import { counted, decadeName, decimal, humanise, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type Artist = { artist: string; songs: number };
/** An integer above 2^53 arrives as a string. */
type Views = { year: number; mean_views: number; median_views: number | string };
type Spread = { measure: string } & Record<(typeof STATISTICS)[number], number | string | null>;

const STATISTICS = ["mean", "deviation", "minimum", "lower_quartile", "median", "upper_quartile", "maximum"] as const;
const MOST_BARS = 10;
/** Someone always has the most songs. With a smaller share of them it is not worth a finding. */
const NOTABLE_SHARE = 0.05;
const LANGUAGES = new Intl.DisplayNames("en", { type: "language" });

export function songsSection(contents: Contents): Section {
  const songs = contents.first<{ songs: number }>("song-count")?.songs ?? 0;
  return {
    id: "songs",
    title: "Songs",
    introduction: "When the songs came out, who made them, and how often they were looked up.",
    findings: [leadingArtist(contents, songs)],
    blocks:
      songs > 0
        ? [
            perDecade(contents),
            topArtists(contents),
            viewsByYear(contents),
            spread(contents),
            languages(contents),
            whatIsMissing(contents),
          ]
        : [],
    needs: html`A file of songs with a column of lyrics, such as Kaggle's Genius <code>song_lyrics.csv</code>.`,
  };
}

function leadingArtist(contents: Contents, songs: number): Maybe<Finding> {
  const [first, second] = contents.rows<Artist>("top-artists");
  if (!second || first.songs === second.songs || first.songs < NOTABLE_SHARE * songs) return undefined;
  return {
    highlight: shorten(first.artist, 28),
    sentence: html`${named(first.artist)} has the most songs here: ${whole(first.songs)} of ${whole(songs)}.`,
  };
}

function perDecade(contents: Contents): Maybe<Html> {
  const decades = contents.rows<{ decade: number; songs: number }>("songs-per-decade");
  if (decades.length === 0) return undefined;
  return figure({
    title: "Songs per decade",
    body: columnChart(
      decades.map(({ decade, songs }) => ({ at: decade, count: songs })),
      { x: "Decade", y: "Songs", step: 10, format: decadeName },
    ),
    origin: fromAnalyses("songs-per-decade"),
  });
}

function topArtists(contents: Contents): Maybe<Html> {
  const artists = contents.rows<Artist>("top-artists").slice(0, MOST_BARS);
  if (artists.length === 0) return undefined;
  const all = contents.first<{ artists: number }>("distinct-artists")?.artists ?? artists.length;
  return figure({
    title: "Top artists",
    note: `Out of ${counted(all, "artist")}.`,
    body: barChart(
      artists.map(({ artist, songs }) => ({ label: artist, value: songs })),
      { category: "Artist", measure: "Songs" },
    ),
    origin: fromAnalyses("top-artists", "distinct-artists"),
  });
}

function viewsByYear(contents: Contents): Maybe<Html> {
  const years = contents.rows<Views>("views-by-year");
  if (years.length === 0) return undefined;
  const pointsOf = (column: "mean_views" | "median_views"): [number, number][] =>
    years.map((row) => [row.year, Number(row[column])]);
  const lines = [
    { label: "Mean", colour: CONTRAST, points: pointsOf("mean_views") },
    { label: "Median", colour: ACCENT, points: pointsOf("median_views") },
  ];
  return figure({
    title: "Views against year",
    note: "Where the mean is far above the median, a few hits have most of the views.",
    body: [legend(lines), trendChart(lines, { x: "Year", y: "Views of a song (log scale)", logarithmic: true })],
    origin: fromAnalyses("views-by-year"),
  });
}

function spread(contents: Contents): Maybe<Html> {
  const measures = contents.rows<Spread>("year-and-views");
  if (measures.length === 0) return undefined;
  const title = `The spread of ${measures.map(({ measure }) => measure).join(" and ")}`;
  const format = ({ measure }: Spread, value: number): string =>
    measure === "year" ? decimal(value, Number.isInteger(value) ? 0 : 1) : whole(value);
  return figure({
    title,
    body: table(title, STATISTICS, [
      { heading: "Statistic", cell: humanise },
      ...measures.map((row) => ({
        heading: humanise(row.measure),
        cell: (name: (typeof STATISTICS)[number]) =>
          row[name] === null ? whole(null) : format(row, Number(row[name])),
        numeric: true,
      })),
    ]),
    origin: fromAnalyses("year-and-views"),
  });
}

function languages(contents: Contents): Maybe<Html> {
  const found = contents.rows<{ language: string; songs: number }>("songs-per-language").slice(0, MOST_BARS);
  if (found.length < 2) return undefined;
  return figure({
    title: "Commonest languages",
    note: "As the file says or, where it does not, as detected.",
    body: barChart(
      found.map(({ language, songs }) => ({ label: languageName(language), value: songs })),
      { category: "Language", measure: "Songs" },
    ),
    origin: fromAnalyses("songs-per-language"),
  });
}

/** `Intl` throws on what is not a language code. */
function languageName(code: string): string {
  return (/^[a-z]{2,3}$/.test(code) && LANGUAGES.of(code)) || code;
}

function whatIsMissing(contents: Contents): Maybe<Html> {
  const absent = [
    !contents.first("top-artists") && "artist",
    !contents.first("songs-per-decade") && "year",
    !contents.rows<Spread>("year-and-views").some(({ measure }) => measure === "views") && "views",
  ].filter((column) => column !== false);
  return (
    absent.length > 0 &&
    missing(`A file of songs with ${new Intl.ListFormat("en-GB").format(absent)} would add more charts here.`)
  );
}
