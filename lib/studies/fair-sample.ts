import { meanOf } from "../ml/dense/table.ts";

/** A song on the chart. */
export interface Outcome {
  readonly year: number;
  readonly lasted: boolean;
}

export interface Comparison {
  /** The share that would have lasted of songs drawn at random from the chart, as many from each year. */
  readonly expected: number;
  readonly warning?: string;
}

interface Shares {
  songs: number;
  /** What the warning calls them. */
  which: string;
  actual: number;
  expected: number;
  isOff: boolean;
}

/** A share of lasting songs is off if it differs from the chart's by this much, and by more than chance would. */
const LEAST_DIFFERENCE = 0.1;
const STANDARD_ERRORS = 3;
/** Decades that are off in opposite ways cancel out overall. They matter if they have this share of the songs. */
const LEAST_SHARE_OFF = 0.25;

/** Compares how many of some songs lasted with how many of all the chart's did, year by year of entry. */
export function compareWithChart(songs: readonly Outcome[], chart: readonly Outcome[], weeks: number): Comparison {
  const years = new Map<number, { songs: number; lasted: number }>();
  for (const { year, lasted } of chart) {
    const tally = years.get(year) ?? { songs: 0, lasted: 0 };
    years.set(year, { songs: tally.songs + 1, lasted: tally.lasted + Number(lasted) });
  }
  const chances = new Map(Array.from(years, ([year, { songs, lasted }]) => [year, lasted / songs]));

  function compare(some: readonly Outcome[], which: string): Shares {
    const own = some.map(({ year }) => chances.get(year) ?? 0);
    const [actual, expected] = [meanOf(some.map(({ lasted }) => Number(lasted))), meanOf(own)];
    const error = Math.sqrt(meanOf(own.map((chance) => chance * (1 - chance))) / some.length);
    const isOff = Math.abs(actual - expected) > Math.max(LEAST_DIFFERENCE, STANDARD_ERRORS * error);
    return { songs: some.length, which, actual, expected, isOff };
  }

  const overall = compare(songs, "them");
  const decadeOf = ({ year }: Outcome): number => year - (year % 10);
  const off = [...new Set(songs.map(decadeOf))]
    .map((decade) =>
      compare(
        songs.filter((song) => decadeOf(song) === decade),
        `those of the ${decade}s`,
      ),
    )
    .filter(({ isOff }) => isOff)
    .sort((a, b) => b.songs - a.songs);
  const manyAreOff = off.reduce((sum, decade) => sum + decade.songs, 0) >= LEAST_SHARE_OFF * songs.length;
  if (!overall.isOff && !manyAreOff) return { expected: overall.expected };
  const { which, actual, expected } = overall.isOff ? overall : off[0];
  return {
    expected: overall.expected,
    warning:
      `The loaded songs are no fair sample of the chart: ${Math.round(100 * actual)}% of ${which} lasted ${weeks} ` +
      `weeks, against ${Math.round(100 * expected)}% of the chart's songs of the same years. ` +
      "The scores partly reflect how these songs were chosen, and do not hold for others.",
  };
}
