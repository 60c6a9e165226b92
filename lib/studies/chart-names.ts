import { charts } from "../datasets/charts.ts";
import { mondayOf } from "../datasets/values/dates.ts";
import type { LakeData } from "../lake/lake-data.ts";
import type { Row } from "../parquet/columns.ts";

/** The columns that tell which chart a row is of. */
export const NAMING = ["source", "chart", "region", "is_monthly"] as const;

type Entry = Pick<Row<typeof charts.columns>, (typeof NAMING)[number]>;

/** The titles and keys that each file has at one rank in one week. */
interface WeekRank {
  monday: number;
  titles: Map<string, Set<string>>;
}

const TOP = 10;

/** Gives the name of a row's chart, by the rule of lib/sql/views/chart-entries.sql. */
export async function chartNames(data: LakeData): Promise<(entry: Entry) => string> {
  const separate = separateFiles(await unnamedTops(data));
  return ({ source, chart, region, is_monthly }) =>
    [chart ?? (separate.has(source ?? "") ? source : null), region, is_monthly && "monthly"].filter(Boolean).join(", ");
}

async function unnamedTops(data: LakeData): Promise<WeekRank[]> {
  const places = new Map<string, WeekRank>();
  await data.scan({ table: charts, columns: ["week", "rank", "title", "match_key", ...NAMING] }, (entry) => {
    const { source, week, rank, title } = entry;
    if (entry.chart !== null || entry.region !== null || rank === null || rank > TOP) return;
    if (source === null || week === null || title === null) return;
    const key = `${mondayOf(week)} ${rank} ${entry.is_monthly}`;
    const place = places.get(key) ?? { monday: mondayOf(week), titles: new Map<string, Set<string>>() };
    const names = (place.titles.get(source) ?? new Set<string>()).add(title.toLowerCase());
    place.titles.set(source, entry.match_key === null ? names : names.add(entry.match_key));
    places.set(key, place);
  });
  return [...places.values()];
}

/** The files that mostly differ from another in the places that both have, over more than one week. */
function separateFiles(places: WeekRank[]): Set<string> {
  const pairs = new Map<string, { source: string; mondays: Set<number>; agreement: number }>();
  for (const { monday, titles } of places) {
    for (const [source, own] of titles) {
      for (const [otherSource, other] of titles) {
        if (source === otherSource) continue;
        const key = `${source}\0${otherSource}`;
        const pair = pairs.get(key) ?? { source, mondays: new Set<number>(), agreement: 0 };
        pair.mondays.add(monday);
        pair.agreement += [...own].some((title) => other.has(title)) ? 1 : -1;
        pairs.set(key, pair);
      }
    }
  }
  const differing = [...pairs.values()].filter(({ mondays, agreement }) => mondays.size > 1 && agreement < 0);
  return new Set(differing.map(({ source }) => source));
}
