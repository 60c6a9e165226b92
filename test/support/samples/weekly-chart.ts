import type { Random } from "../../../lib/ml/random.ts";

export interface ChartRow {
  date: string;
  rank: number;
  title: string;
  artist: string;
  peak: number;
  weeks: number;
}

interface Shape {
  /** The first date. */
  from: string;
  weeks: number;
  size: number;
  /** The songs of the earlier ones tend to last. */
  artists: readonly string[];
  /** A title that the artist has not had yet. */
  title(number: number, artist: string): string;
}

const WEEK_MS = 7 * 86_400_000;

/** A chart with every week and every rank. Songs that will last tend to enter higher. */
export function weeklyChart({ from, weeks, size, artists, title }: Shape, random: Random): ChartRow[] {
  let songs: { title: string; artist: string; stay: number; heat: number; weeks: number; peak: number }[] = [];
  let entered = 0;
  return Array.from({ length: weeks }, (_, week) => {
    songs = songs.filter((song) => song.weeks < song.stay);
    while (songs.length < size) {
      const place = random.below(artists.length);
      const lasts = random.next() < (place < artists.length / 3 ? 0.7 : 0.1);
      const stay = lasts ? 16 + random.below(6) : 1 + random.below(6);
      const heat = random.next() + (lasts ? 0.4 : 0);
      songs.push({ title: title(entered++, artists[place]), artist: artists[place], stay, heat, weeks: 0, peak: size });
    }
    const date = new Date(Date.parse(from) + week * WEEK_MS).toISOString().slice(0, 10);
    songs.sort((a, b) => b.heat - 0.04 * b.weeks - (a.heat - 0.04 * a.weeks));
    return songs.map((song, at) => {
      song.peak = Math.min(song.peak, at + 1);
      return { date, rank: at + 1, title: song.title, artist: song.artist, peak: song.peak, weeks: ++song.weeks };
    });
  }).flat();
}
