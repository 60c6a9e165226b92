import { InputError } from "../../errors.ts";
import { type QueryEngine, queryRecords } from "../../lake/lake.ts";
import { digest } from "../../lake/manifest.ts";
import { withLargestChart } from "../../sql/charts/index.ts";
import { foldName } from "../../text/names.ts";
import { quoted } from "../../text/shorten.ts";
import type { SongName } from "../genius/match.ts";
import chartSongsSql from "./chart-songs.sql";

export interface ChartSong extends SongName {
  /** When it entered the charts. Counting it in its later years too would favour the songs that lasted. */
  year: number;
}

export interface Sampling {
  /** Default: all. */
  years?: readonly number[];
  perYear: number;
  seed: number;
  warn?(warning: string): void;
}

/** The same for every spelling of a song, in any chart file. */
export function songKey({ title, artist }: SongName): string {
  return digest(foldName(title), foldName(artist));
}

/**
 * Each song draws a number from the seed and its own name, and the lowest of each year are taken. So a larger sample
 * holds the smaller one, and a year's sample does not depend on which other years are asked for.
 */
export async function sampleCharts(sql: QueryEngine, { years, perYear, seed, warn }: Sampling): Promise<ChartSong[]> {
  const songs = await chartSongs(sql, warn);
  if (songs.length === 0)
    throw new InputError("The charts table is empty. Load a chart file with `songlake run` first.");
  const drawn = songs
    .filter(({ year }) => years?.includes(year) ?? true)
    .map((song) => ({ song, draw: digest(seed, songKey(song)) }))
    .sort((a, b) => a.song.year - b.song.year || (a.draw < b.draw ? -1 : 1))
    .map(({ song }) => song);
  if (drawn.length === 0) {
    const span = `${songs[0].year} to ${songs[songs.length - 1].year}`;
    throw new InputError(`No song entered the charts in the --years given. The charts table runs from ${span}.`);
  }
  return drawn.filter(({ year }, index) => drawn[index - perYear]?.year !== year);
}

/** Each song of the largest chart once, by year. */
async function chartSongs(sql: QueryEngine, warn: Sampling["warn"]): Promise<ChartSong[]> {
  const rows = await queryRecords(sql, withLargestChart(chartSongsSql));
  const { charts, chart_name } = rows[0] ?? {};
  if (Number(charts) > 1) {
    const name = chart_name ? quoted(String(chart_name)) : "which has no name";
    warn?.(`The lake has ${charts} charts. The songs are drawn from the largest, ${name}.`);
  }
  const songs = new Map<string, ChartSong>();
  for (const row of rows) {
    const song = { title: String(row.title), artist: String(row.artist), year: Number(row.first_year) };
    const key = songKey(song);
    if (!songs.has(key)) songs.set(key, song);
  }
  return [...songs.values()];
}
