import { charts } from "../datasets/charts.ts";
import { songs } from "../datasets/songs.ts";
import { mondayOf, yearOf } from "../datasets/values/dates.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { artistKey, titleKey } from "../text/identity.ts";
import { chartNames, NAMING } from "./chart-names.ts";
import { selectSongs } from "./select.ts";

const WEEKS_PER_MONTH = 4.35;

/** A song's time on one chart, re-entries included. */
export class ChartRun {
  private readonly mondays = new Set<number>();
  firstDate = Number.POSITIVE_INFINITY;
  private longestCount = 0;
  private bestRank = Number.POSITIVE_INFINITY;
  private bestClaimed = Number.POSITIVE_INFINITY;

  constructor(private readonly isMonthly: boolean) {}

  add(date: number, weeksOnChart: number | null): void {
    this.mondays.add(mondayOf(date));
    this.firstDate = Math.min(this.firstDate, date);
    this.longestCount = Math.max(this.longestCount, weeksOnChart ?? 0);
  }

  addRank(rank: number | null, peakSoFar: number | null): void {
    this.bestRank = Math.min(this.bestRank, rank ?? this.bestRank);
    this.bestClaimed = Math.min(this.bestClaimed, peakSoFar ?? this.bestClaimed);
  }

  /** The chart's own peak is taken where the lake lacks some weeks of the run. */
  get peak(): number {
    return this.longestCount > this.mondays.size ? Math.min(this.bestRank, this.bestClaimed) : this.bestRank;
  }

  /** A file may hold only some weeks of a run, so the chart's own count is taken where it is greater. */
  get weeks(): number {
    return Math.max(Math.round(this.mondays.size * (this.isMonthly ? WEEKS_PER_MONTH : 1)), this.longestCount);
  }

  get entryYear(): number {
    return yearOf(this.firstDate);
  }

  /** The Monday after its week of this number or, if the lake has fewer, after its last. */
  endOfWeek(number = Number.POSITIVE_INFINITY): number {
    return [...this.mondays].sort((a, b) => a - b)[Math.min(number, this.mondays.size) - 1] + 7;
  }
}

interface Join {
  /** One song per run, the first, by its row in songs. */
  readonly hits: { position: number; run: ChartRun }[];
  /** Every run on that chart. */
  readonly runs: ChartRun[];
  readonly chartSongs: number;
  /** Distinct songs that have a title and an artist. */
  readonly songsLookedUp: number;
  /** Those that have a run. It exceeds the hits where one song is credited in two ways. */
  readonly songsMatched: number;
  /** Which chart, where the lake has several. */
  readonly chart?: string;
}

/** By title, then artist, then chart. */
type Runs = Map<string, Map<string, Map<string, ChartRun>>>;

/**
 * Finds each song's run by the two parts of `matchKey`, which it works out itself since an old lake has none stored. Of
 * several charts it takes the one that has the most of the songs.
 */
export async function joinSongsToCharts(data: LakeData): Promise<Join> {
  const { runs, sizes } = await readRuns(data);
  const { distinct: rows } = await selectSongs(data, [], () => true);
  const joins = new Map(
    Array.from(sizes, ([chart, chartSongs]) => [
      chart,
      { chart, chartSongs, songsMatched: 0, hits: new Map<ChartRun, number>() },
    ]),
  );
  let songsLookedUp = 0;
  await data.scan({ table: songs, columns: ["title", "artist"], rows }, ({ title, artist }, index) => {
    if (title === null || artist === null) return;
    songsLookedUp++;
    for (const [chart, run] of runs.get(titleKey(title))?.get(artistKey(artist)) ?? []) {
      const join = joins.get(chart);
      if (!join) continue;
      join.songsMatched++;
      if (!join.hits.has(run)) join.hits.set(run, rows[index]);
    }
  });
  const best = [...joins.values()].sort((a, b) => b.hits.size - a.hits.size || b.chartSongs - a.chartSongs).at(0);
  return {
    hits: Array.from(best?.hits ?? [], ([run, position]) => ({ position, run })),
    runs: [...runs.values()].flatMap((byArtist) =>
      [...byArtist.values()].flatMap((byChart) => (best && byChart.get(best.chart)) ?? []),
    ),
    chartSongs: best?.chartSongs ?? 0,
    songsLookedUp,
    songsMatched: best?.songsMatched ?? 0,
    ...(joins.size > 1 && { chart: best?.chart || "(no name)" }),
  };
}

/** By title first: most titles in a large corpus never charted, and then their artists need no folding. */
async function readRuns(data: LakeData): Promise<{ runs: Runs; sizes: Map<string, number> }> {
  const runs: Runs = new Map();
  const sizes = new Map<string, number>();
  const chartsOf = (title: string, artist: string): Map<string, ChartRun> => {
    const byArtist = runs.get(title) ?? new Map<string, Map<string, ChartRun>>();
    const byChart = byArtist.get(artist) ?? new Map<string, ChartRun>();
    runs.set(title, byArtist.set(artist, byChart));
    return byChart;
  };
  const nameOf = await chartNames(data);
  // A song has a row for every week, and is folded only once.
  const asWritten = new Map<string, Map<string, ChartRun>>();
  await data.scan({ table: charts, columns: ["week", "title", "artist", "weeks_on_chart", ...NAMING] }, (entry) => {
    const { week, title, artist } = entry;
    if (week === null || title === null || artist === null) return;
    const key = `${title}\0${artist}`;
    const byChart = asWritten.get(key) ?? chartsOf(titleKey(title), artistKey(artist));
    asWritten.set(key, byChart);
    const chart = nameOf(entry);
    if (!byChart.has(chart)) {
      byChart.set(chart, new ChartRun(entry.is_monthly === true));
      sizes.set(chart, (sizes.get(chart) ?? 0) + 1);
    }
    byChart.get(chart)?.add(week, entry.weeks_on_chart);
  });
  return { runs, sizes };
}
