import { charts } from "../datasets/charts.ts";
import { songs } from "../datasets/songs.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { foldName, leadArtist } from "../text/names.ts";
import { selectSongs } from "./select.ts";

const DAY_MS = 86_400_000;
const GUEST_CREDIT = /\s*[([](?:feat\.?|ft\.?|featuring|with)\s[^)\]]*[)\]]|\s+(?:feat\.|ft\.|featuring)\s.*/i;

/** A song's time on the charts, re-entries included. */
class ChartRun {
  private readonly dates = new Set<number>();
  private longestCount = 0;

  add(date: number, weeksOnChart: number | null): void {
    this.dates.add(date);
    this.longestCount = Math.max(this.longestCount, weeksOnChart ?? 0);
  }

  /** A file may hold only some weeks of a run, so the chart's own count is taken where it is greater. */
  get weeks(): number {
    return Math.max(this.dates.size, this.longestCount);
  }

  get entryYear(): number {
    return new Date(Math.min(...this.dates) * DAY_MS).getUTCFullYear();
  }
}

interface Join {
  /** One song per run, the first, by its row in songs. */
  readonly hits: { position: number; run: ChartRun }[];
  readonly chartSongs: number;
  /** Distinct songs that have a title and an artist. */
  readonly songsLookedUp: number;
  /** Those that have a run. It exceeds the hits where one song is credited in two ways. */
  readonly songsMatched: number;
}

/** Finds each song's run whatever the case, accents, punctuation, spacing, guests or a leading "The". */
export async function joinSongsToCharts(data: LakeData): Promise<Join> {
  const runs = await readRuns(data);
  const { distinct: rows } = await selectSongs(data, [], () => true);
  const hits = new Map<ChartRun, number>();
  let songsLookedUp = 0;
  let songsMatched = 0;
  await data.scan({ table: songs, columns: ["title", "artist"], rows }, ({ title, artist }, index) => {
    if (title === null || artist === null) return;
    songsLookedUp++;
    const run = runs.get(titleKey(title))?.get(artistKey(artist));
    if (!run) return;
    songsMatched++;
    if (!hits.has(run)) hits.set(run, rows[index]);
  });
  const chartSongs = [...runs.values()].reduce((sum, { size }) => sum + size, 0);
  return { hits: Array.from(hits, ([run, position]) => ({ position, run })), chartSongs, songsLookedUp, songsMatched };
}

/** By title first: most titles in a large corpus never charted, and then their artists need no folding. */
async function readRuns(data: LakeData): Promise<Map<string, Map<string, ChartRun>>> {
  const runs = new Map<string, Map<string, ChartRun>>();
  const runOf = (title: string, artist: string): ChartRun => {
    const byArtist = runs.get(title) ?? new Map<string, ChartRun>();
    const run = byArtist.get(artist) ?? new ChartRun();
    runs.set(title, byArtist.set(artist, run));
    return run;
  };
  // A song has a row for every week, and is folded only once.
  const asWritten = new Map<string, ChartRun>();
  await data.scan({ table: charts, columns: ["week", "title", "artist", "weeks_on_chart"] }, (entry) => {
    const { week, title, artist } = entry;
    if (week === null || title === null || artist === null) return;
    const key = `${title}\0${artist}`;
    const run = asWritten.get(key) ?? runOf(titleKey(title), artistKey(artist));
    asWritten.set(key, run);
    run.add(week, entry.weeks_on_chart);
  });
  return runs;
}

function titleKey(title: string): string {
  return foldName(title.replace(GUEST_CREDIT, "") || title).replaceAll(" ", "");
}

function artistKey(credit: string): string {
  return leadArtist(credit).replace(/^the /, "").replaceAll(" ", "");
}
