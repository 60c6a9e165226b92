import { barChart } from "../charts/bars.ts";
import { columnChart } from "../charts/columns.ts";
import { bubbleChart } from "../charts/dots.ts";
import { heatmap } from "../charts/heatmap.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, missing, named, scrolling } from "../figure.ts";
import { counted, decimal, humanise, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

type Tally = { tracks: number; artist: string; bpm: number; tonal_key: string };
type Popularity = { tracks: number; mean_popularity: number; bpm: number; danceability: number };
type Correlations = { with_tempo: number | null; with_danceability: number | null };
type Pair = { measure: string; other_measure: string; correlation: number | null };

const MOST_ARTISTS = 10;
const MATRIX_WIDTH = 720;
const AUDIO_FILE = "An Exportify playlist with audio features (tempo, key, danceability and so on)";

export function tracksSection(contents: Contents): Section {
  const { tracks = 0, selected = 0 } = contents.first<{ tracks: number; selected: number }>("track-count") ?? {};
  const { with_tempo, with_danceability } = contents.first<Correlations>("popularity-correlations") ?? {};
  return {
    id: "tracks",
    title: "Tracks",
    introduction: `These charts cover ${whole(selected)} of ${counted(tracks, "track")}: one per recording, and no live version. A file that is mostly by one artist gives only the tracks of such artists.`,
    findings: [leadingArtist(contents, selected)],
    blocks:
      selected > 0
        ? [
            tally(contents, "tracks-per-artist", "Tracks per artist", "Artist", ({ artist }) => artist, MOST_ARTISTS),
            tempos(contents),
            tally(contents, "tracks-per-key", "Keys", "Key and mode", ({ tonal_key }) => tonal_key),
            tally(contents, "tempo-and-key", "The commonest pairs of tempo and key", "Tempo and key", tempoAndKey),
            popularity(contents, "tempo", "Tempo (BPM)", ({ bpm }) => bpm, with_tempo),
            popularity(contents, "danceability", "Danceability", (row) => row.danceability, with_danceability),
            correlations(contents),
            !contents.first("tempo-histogram") && missing(`${AUDIO_FILE} would add tempo, keys and correlations.`),
          ]
        : [],
    needs: html`${AUDIO_FILE}.`,
  };
}

function tempoAndKey({ bpm, tonal_key }: Tally): string {
  return `${bpm} BPM, ${tonal_key}`;
}

function leadingArtist(contents: Contents, selected: number): Maybe<Finding> {
  const [first, second] = contents.rows<Tally>("tracks-per-artist");
  if (!second || first.tracks === second.tracks) return undefined;
  return {
    highlight: shorten(first.artist, 28),
    sentence: html`${named(first.artist)} has the most tracks here: ${whole(first.tracks)} of ${whole(selected)}.`,
  };
}

function tally(
  contents: Contents,
  analysis: string,
  title: string,
  category: string,
  labelOf: (row: Tally) => string,
  most?: number,
): Maybe<Html> {
  const rows = contents.rows<Tally>(analysis);
  const bars = rows.slice(0, most).map((row) => ({ label: labelOf(row), value: row.tracks }));
  if (bars.length === 0) return undefined;
  return figure({
    title,
    note: bars.length < rows.length && `The ${bars.length} with the most.`,
    body: barChart(bars, { category, measure: "Tracks" }),
    origin: fromAnalyses(analysis),
  });
}

function tempos(contents: Contents): Maybe<Html> {
  const columns = contents.rows<Tally>("tempo-histogram").map(({ bpm, tracks }) => ({ at: bpm, count: tracks }));
  if (columns.length === 0) return undefined;
  return figure({
    title: "Tempo",
    body: columnChart(columns, { x: "Tempo (BPM)", y: "Tracks" }),
    origin: fromAnalyses("tempo-histogram"),
  });
}

function popularity(
  contents: Contents,
  feature: string,
  axis: string,
  placeOf: (row: Popularity) => number,
  correlation: number | null | undefined,
): Maybe<Html> {
  const analysis = `popularity-by-${feature}`;
  const rows = contents.rows<Popularity>(analysis);
  if (rows.length === 0) return undefined;
  return figure({
    title: `Popularity against ${feature}`,
    note: `A larger dot stands for more tracks.${typeof correlation === "number" ? ` The correlation is ${decimal(correlation, 3)}.` : ""}`,
    body: bubbleChart(
      rows.map((row) => ({ x: placeOf(row), y: row.mean_popularity, tracks: row.tracks })),
      { x: axis, y: "Mean popularity" },
    ),
    origin: fromAnalyses(analysis, "popularity-correlations"),
  });
}

function correlations(contents: Contents): Maybe<Html> {
  const pairs = contents
    .rows<Pair>("correlation-matrix")
    .flatMap(({ correlation, ...pair }) => (correlation === null ? [] : [{ ...pair, correlation }]));
  const measures = [...new Set(pairs.map(({ measure }) => measure))];
  const others = pairs.filter(({ measure, other_measure }) => measure !== other_measure);
  const strongest = greatest(others, ({ correlation }) => Math.abs(correlation));
  if (!strongest) return undefined;
  const names = measures.map((measure) => humanise(measure.replace(/_ms$/, "")));
  const note = `${humanise(strongest.measure)} and ${humanise(strongest.other_measure).toLowerCase()} are the most closely linked (${decimal(strongest.correlation, 2)}).`;
  const cells = pairs.map(({ measure, other_measure, correlation }) => ({
    row: measures.indexOf(measure),
    column: measures.indexOf(other_measure),
    heat: correlation,
    text: decimal(correlation, 2),
  }));
  return figure({
    title: "Correlations",
    note,
    wide: true,
    body: scrolling(
      "Correlations",
      heatmap(cells, {
        x: "Measure",
        y: "Measure",
        rows: names,
        columns: names,
        description: note,
        width: MATRIX_WIDTH,
      }),
    ),
    origin: fromAnalyses("correlation-matrix"),
  });
}
