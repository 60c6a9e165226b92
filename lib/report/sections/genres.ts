import { barChart } from "../charts/bars.ts";
import { type Column, columnChart } from "../charts/columns.ts";
import { heatmap } from "../charts/heatmap.ts";
import { PANEL_WIDTH } from "../charts/plot.ts";
import { GENRE_COLOURS, MUTED } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { noiseLimit } from "../evidence.ts";
import { figure, fromAnalyses, legend, named, panels, swatch } from "../figure.ts";
import { compact, counted, decadeName, percent, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { grouped, total } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type Genre = { genre: string; songs: number; share: number };
type GenreYear = { genre: string; year: number; songs: number };
type GenreDecade = { genre: string; decade: number; songs: number };

const MOST_BARS = 12;

export function genresSection(contents: Contents): Section {
  const genres = contents.rows<Genre>("songs-per-genre");
  const coloured = genres.slice(0, GENRE_COLOURS).map(({ genre }) => genre);
  return {
    id: "genres",
    title: "Genres",
    introduction: "The genres are the files' own labels. Each keeps its colour throughout the report.",
    findings: [genres.length > 1 && leadingGenre(genres)],
    blocks:
      genres.length > 0
        ? [counts(contents, genres), byYear(contents), byDecade(contents, coloured), topArtists(contents, coloured)]
        : [],
    needs: html`Songs with a <code>genre</code> or <code>tag</code> column.`,
  };
}

/** False for a label that collects the rest. Genius's "misc" is mostly poems, speeches and books. */
export function isGenre(label: string): boolean {
  return !/^(?:misc(?:ellaneous)?|others?|unknown|none|not available|non-music)$/.test(label);
}

/** A file that was balanced by genre has no leader worth naming. */
function leadingGenre([first, second]: Genre[]): Maybe<Finding> {
  const lead = (first.songs - second.songs) / Math.sqrt(first.songs + second.songs);
  return (
    lead > noiseLimit(1) && {
      highlight: `${percent(first.share)} ${shorten(first.genre, 20)}`,
      sentence: html`The commonest genre is ${named(first.genre)}, with ${counted(first.songs, "song")}. Next comes ${named(second.genre)}, with ${percent(second.share)} of those that have a genre.`,
    }
  );
}

function counts(contents: Contents, genres: Genre[]): Html {
  const all = contents.first<{ genres: number }>("song-count")?.genres ?? genres.length;
  return figure({
    title: "Songs per genre",
    note: all > MOST_BARS && `The ${MOST_BARS} commonest of ${counted(all, "genre")}.`,
    body: barChart(
      genres
        .slice(0, MOST_BARS)
        .map(({ genre, songs }) => ({ label: genre, value: songs, colour: contents.colourOf(genre) })),
      { category: "Genre", measure: "Songs" },
    ),
    origin: fromAnalyses("songs-per-genre"),
  });
}

/** Each year's songs in layers: the genres that have a colour, commonest first, and then all the rest. */
export function genreLayers(contents: Contents): Required<Column>[] {
  const byGenre = grouped(contents.rows<GenreYear>("songs-per-year-and-genre"), ({ genre }) => genre);
  const layers = contents
    .rows<Genre>("songs-per-genre")
    .slice(0, GENRE_COLOURS)
    .flatMap(({ genre }) => byGenre.get(genre) ?? [])
    .map(({ year, genre, songs }) => ({ at: year, count: songs, label: genre, colour: contents.colourOf(genre) }));
  const byYear = grouped(layers, ({ at }) => at);
  const rest = contents.rows<{ year: number; songs: number }>("songs-per-year").map(({ year, songs }) => ({
    at: year,
    count: songs - total(byYear.get(year) ?? [], ({ count }) => count),
    label: "other or none",
    colour: MUTED,
  }));
  return [...layers, ...rest.filter(({ count }) => count > 0)];
}

function byYear(contents: Contents): Maybe<Html> {
  const layers = genreLayers(contents);
  if (layers.every(({ colour }) => colour === MUTED)) return undefined;
  return figure({
    title: "Songs per year and genre",
    body: [
      legend([...grouped(layers, ({ colour }) => colour).values()].map(([layer]) => layer)),
      columnChart(layers, { x: "Year", y: "Songs" }),
    ],
    origin: fromAnalyses("songs-per-year-and-genre", "songs-per-year"),
  });
}

function byDecade(contents: Contents, coloured: string[]): Maybe<Html> {
  const rows = contents.rows<GenreDecade>("songs-per-genre-and-decade").filter(({ genre }) => coloured.includes(genre));
  if (rows.length === 0) return undefined;
  const byGenre = grouped(rows, ({ genre }) => genre);
  const genres = coloured.filter((genre) => byGenre.has(genre));
  const decades = [...new Set(rows.map(({ decade }) => decade))].sort((a, b) => a - b);
  const cells = genres.flatMap((genre, row) => {
    const own = byGenre.get(genre) ?? [];
    const peak = Math.max(...own.map(({ songs }) => songs));
    return own.map(({ decade, songs }) => ({
      row,
      column: decades.indexOf(decade),
      heat: songs / peak,
      text: compact(songs),
    }));
  });
  return figure({
    title: "Each genre's songs per decade",
    note: "The strongest cell of a row is that genre's peak.",
    body: heatmap(cells, {
      x: "Decade",
      y: "Genre",
      rows: genres,
      columns: decades.map(decadeName),
      description: `Songs per decade of ${genres.map((genre) => shorten(genre)).join(", ")}`,
    }),
    origin: fromAnalyses("songs-per-genre-and-decade"),
  });
}

function topArtists(contents: Contents, coloured: string[]): Maybe<Html> {
  const rows = contents.rows<{ genre: string; artist: string; songs: number }>("top-artists-per-genre");
  const byGenre = grouped(rows, ({ genre }) => genre);
  const genres = coloured.filter((genre) => byGenre.has(genre));
  if (genres.length === 0) return undefined;
  const each = genres.map((genre) => {
    const colour = contents.colourOf(genre);
    const bars = (byGenre.get(genre) ?? []).map(({ artist, songs }) => ({ label: artist, value: songs, colour }));
    return {
      title: swatch(genre, colour),
      body: barChart(bars, { category: "Artist", measure: "Songs", width: PANEL_WIDTH }),
    };
  });
  return figure({
    title: "Top artists per genre",
    wide: true,
    body: panels(each),
    origin: fromAnalyses("top-artists-per-genre"),
  });
}
