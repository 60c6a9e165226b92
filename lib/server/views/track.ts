import { dot, line } from "@observablehq/plot";
import { InputError } from "../../errors.ts";
import { barChart } from "../../report/charts/bars.ts";
import { draw, wholeTicks, xAxis, yAxis } from "../../report/charts/plot.ts";
import { ACCENT } from "../../report/colours.ts";
import { counted, decimal, humanise, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { grouped } from "../../report/rows.ts";
import { sqlText } from "../../sql/analysis.ts";
import { matchKey } from "../../text/identity.ts";
import type { Page, Visit } from "../visit.ts";
import { artistLink, card, columns, dotted, empty, heading, later, name, type SongName, songList } from "./pieces.ts";

type Entry = {
  chart: string;
  week: string;
  rank: number;
  is_monthly: boolean | null;
  match_key: string;
  weeks: number | null;
};
type Sound = Record<(typeof SHARES)[number] | "tempo" | "popularity", number | null> & {
  album: string | null;
  tonal_key: string | null;
};

const SHARES = [
  "danceability",
  "energy",
  "valence",
  "acousticness",
  "speechiness",
  "liveness",
  "instrumentalness",
] as const;
const MOST_CHARTS = 3;
const NEIGHBOURS = 8;
const DAY_MS = 86_400_000;

/** A song that a chart or a playlist names. */
export async function trackPage({ given }: Visit): Promise<Page> {
  const [title, artist] = [given.required("title"), given.text("artist")];
  return {
    title,
    body: [
      heading(name(title), artistLink(artist ?? null)),
      later("track", { title, artist }, "its chart run and sound"),
    ],
  };
}

export async function trackPart(visit: Visit): Promise<Content> {
  const [title, artist] = [visit.given.required("title"), visit.given.text("artist")];
  const key = matchKey(title, artist ?? null);
  const [run, sound, songs] = await Promise.all([
    chartRunsOf(visit, key),
    soundOf(visit, key),
    key && visit.has("songs")
      ? visit.query<SongName>(
          `SELECT song_id, title, artist, year FROM songs WHERE ${sameWork(visit, key)} ORDER BY song_id LIMIT 10`,
        )
      : [],
  ]);
  if (!run && !sound && songs.length === 0)
    return empty("No chart, playlist or file of lyrics in the lake has this song.");
  const lyrics = card("Lyrics", "", songs.length > 0 ? songList(songs) : empty("The lake does not have them."));
  return columns([run, sound], [lyrics, sound && (await soundsLike(visit, title, artist))]);
}

async function soundsLike({ lake, options }: Visit, title: string, artist?: string): Promise<Content> {
  const nearest = await lake.similar({ title, artist }, { by: "sound", top: NEIGHBOURS, ...options }).catch((error) => {
    // The playlist may spell the song otherwise than the chart that led here.
    if (error instanceof InputError) return [];
    throw error;
  });
  return nearest.length > 0 && card("Neighbours by sound", "", songList(nearest));
}

/** The study `works` knows the other spellings of a song. */
function sameWork({ contents }: Visit, key: string): string {
  const own = `match_key = ${sqlText(key)}`;
  if (!contents.card("works")) return own;
  return `match_key IN (SELECT ${sqlText(key)} UNION SELECT match_key FROM work_keys WHERE work_id IN (SELECT work_id FROM work_keys WHERE ${own}))`;
}

export async function chartRunsOf(visit: Visit, key: string | null): Promise<Content> {
  if (key === null || !visit.has("charts")) return undefined;
  const entries =
    await visit.query<Entry>(`SELECT concat_ws(', ', coalesce(chart, source), region) AS chart, week, is_monthly, min(rank) AS rank, max(weeks_on_chart) AS weeks, min(match_key) AS match_key
    FROM charts WHERE ${sameWork(visit, key)} GROUP BY 1, 2, 3 ORDER BY 2, 1`);
  const runs = [...grouped(entries, ({ chart }) => chart).values()].sort((a, b) => b.length - a.length);
  const note = runs.length > MOST_CHARTS && `The ${MOST_CHARTS} longest of ${runs.length}.`;
  return runs.length > 0 && card("Chart run", note, runs.slice(0, MOST_CHARTS).map(showRun));
}

function showRun(entries: Entry[]): Content {
  const [{ chart, week: debut }] = entries;
  const gaps = entries.map(({ week }, at) => (Date.parse(week) - Date.parse(entries[at - 1]?.week)) / DAY_MS);
  const [unit, days] = entries[0].is_monthly ? ["month", 31] : gaps.includes(1) ? ["day", 1] : ["week", 7];
  // A file may have only some weeks' lists. Its own count then says how long the song has been on the chart.
  const isCounted =
    unit === "week" && entries.every(({ weeks }, at) => weeks !== null && weeks > (entries[at - 1]?.weeks ?? 0));
  const points = entries.map(({ rank, weeks }, at) => [isCounted ? Number(weeks) : at + 1, rank]);
  const [length] = points[points.length - 1];
  const isReturn = (at: number): boolean => gaps[at] > (points[at][0] - points[at - 1]?.[0] + 0.5) * days;
  const broken = points.flatMap((point, at) => (isReturn(at) ? [[point[0], Number.NaN], point] : [point]));
  const ranks = entries.map(({ rank }) => rank);
  const summary = `It peaked at number ${Math.min(...ranks)}, in ${counted(length, unit)}${points[0][0] === 1 ? ` from ${debut}` : ""}`;
  const lowest = 10 * Math.ceil(Math.max(...ranks) / 10);
  const remarks = [
    length > entries.length && `The lake has ${entries.length} of them, and the peak is of those. `,
    gaps.some((_, at) => isReturn(at)) && "The line breaks where the lake has no entry of it. ",
    entries.some(({ match_key }) => match_key !== entries[0].match_key) &&
      "Its other spellings and versions count too.",
  ].filter(Boolean);
  return [
    html`<p>${summary} on ${name(chart)}.${remarks.length > 0 && html`<small>${remarks}</small>`}</p>`,
    entries.length > 1 &&
      draw(summary, {
        height: 190,
        x: xAxis(`${humanise(unit)} on the chart`, { ticks: 5, tickFormat: wholeTicks(String), inset: 6 }),
        y: yAxis("Rank", {
          domain: [lowest, 1],
          ticks: [1, Math.round(lowest / 2), lowest],
          tickFormat: String,
          grid: true,
        }),
        marks: [line(broken, { stroke: ACCENT, strokeWidth: 2 }), dot(points, { fill: ACCENT, r: 2 })],
      }),
  ];
}

export async function soundOf(visit: Visit, key: string | null): Promise<Content> {
  if (key === null || !visit.has("tracks")) return undefined;
  const [track] = await visit.query<Sound>(`SELECT ${SHARES}, tempo, popularity, album, tonal_key FROM tracks
    WHERE ${sameWork(visit, key)} ORDER BY energy IS NULL, popularity DESC NULLS LAST, source, byte_offset LIMIT 1`);
  if (!track) return undefined;
  const { album, tempo, tonal_key, popularity } = track;
  const bars = SHARES.flatMap((feature) =>
    track[feature] === null ? [] : [{ label: humanise(feature), value: track[feature] }],
  );
  const note = dotted(
    album && name(album),
    tempo !== null && `${whole(tempo)} BPM`,
    tonal_key,
    popularity !== null && `popularity ${popularity}`,
  );
  const chart =
    bars.length > 0
      ? barChart(bars, {
          category: "Audio feature",
          measure: "From 0 to 1",
          format: (value) => decimal(value, 2),
          axisValues: [1],
        })
      : empty("Its playlist has no audio features.");
  return card("Sound", note, chart);
}
