import { charts } from "../../datasets/charts.ts";
import { listed } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { creditedArtists, matchKey } from "../../text/identity.ts";
import { chartNames, NAMING } from "../chart-names.ts";
import { NotEnoughData } from "../study.ts";
import { Calendar } from "./calendar.ts";

/** A song as one row spells it. */
export interface Credit {
  readonly title: string;
  readonly artist: string;
  readonly key: string;
  /** The lead artist first. */
  readonly artists: readonly string[];
}

export interface Position {
  readonly song: Credit;
  readonly rank: number;
  readonly weeksOnChart: number | null;
}

export interface Chart {
  /** Empty if it has none. */
  readonly name: string;
  readonly isOneOfSeveral: boolean;
  /** Another chart that begins just as this one ends, and so may be its latest weeks under another name. */
  readonly sequel?: string;
  readonly calendar: Calendar;
  /** By date, in no order. */
  readonly positions: ReadonlyMap<number, readonly Position[]>;
}

interface Outline {
  name: string;
  rows: number;
  isMonthly: boolean;
  dates: Set<number>;
}

const UNNAMED = "(no name)";

/** The chart of this name or else the largest whose dates allow a forecast. Only its rows are held in memory. */
export async function readChart(data: LakeData, wanted: string, weeks: number): Promise<Chart> {
  const nameOf = await chartNames(data);
  const outlines = new Map<string, Outline>();
  await data.scan({ table: charts, columns: ["week", ...NAMING] }, (row) => {
    if (row.week === null) return;
    const name = nameOf(row);
    const outline = outlines.get(name) ?? { name, rows: 0, isMonthly: row.is_monthly === true, dates: new Set() };
    if (outline.rows++ === 0) outlines.set(name, outline);
    outline.dates.add(row.week);
  });
  const { name, dates } = choose([...outlines.values()], wanted, weeks);

  const positions = new Map(Array.from(dates, (date): [number, Position[]] => [date, []]));
  // A song has a row for every week, and is folded only once.
  const credits = new Map<string, Credit>();
  const columns = ["week", "rank", "title", "artist", "weeks_on_chart", ...NAMING] as const;
  await data.scan({ table: charts, columns }, (row) => {
    const { week, rank, title, artist } = row;
    if (week === null || rank === null || !title || !artist || (outlines.size > 1 && nameOf(row) !== name)) return;
    const written = `${title}\0${artist}`;
    let song = credits.get(written);
    if (!song) {
      song = creditOf(title, artist);
      credits.set(written, song);
    }
    positions.get(week)?.push({ song, rank, weeksOnChart: row.weeks_on_chart });
  });
  const calendar = new Calendar(dates);
  const sequel = [...outlines.values()].find((other) => calendar.isContinuedBy(new Calendar(other.dates)));
  return { name, isOneOfSeveral: outlines.size > 1, sequel: sequel && shownName(sequel), calendar, positions };
}

export function creditOf(title: string, artist: string): Credit {
  const artists = creditedArtists(artist);
  return { title, artist, key: matchKey(title, artist) ?? "", artists: artists.length > 0 ? artists : [artist] };
}

export function shownName({ name }: Pick<Chart, "name">): string {
  return name || UNNAMED;
}

function choose(outlines: Outline[], wanted: string, weeks: number): Outline {
  if (outlines.length === 0) throw new NotEnoughData("the lake's charts have no rows");
  const all = outlines.toSorted((a, b) => b.rows - a.rows || (a.name < b.name ? -1 : 1));
  const asked = wanted ? all.filter((outline) => shownName(outline).toLowerCase() === wanted.toLowerCase()) : all;
  if (asked.length === 0) {
    const names = listed(all.map((outline) => `"${shownName(outline)}"`));
    throw new NotEnoughData(`the lake has no chart "${wanted}". It has ${names}.`);
  }
  const shortfall = ({ isMonthly, dates }: Outline): string | undefined =>
    isMonthly ? "is monthly, and a forecast needs a weekly or daily one." : new Calendar(dates).shortfall(weeks);
  const usable = asked.find((outline) => shortfall(outline) === undefined);
  if (usable) return usable;
  const [largest] = asked;
  const subject =
    asked.length > 1
      ? `none of the ${asked.length} charts will do. The largest, "${shownName(largest)}",`
      : `the chart${all.length > 1 ? ` "${shownName(largest)}"` : ""}`;
  throw new NotEnoughData(`${subject} ${shortfall(largest)}`);
}
