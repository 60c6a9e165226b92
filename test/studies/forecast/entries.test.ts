import { describe, expect, it } from "vitest";
import { DAY_MS } from "../../../lib/datasets/values/dates.ts";
import { Random } from "../../../lib/ml/random.ts";
import { creditOf, type Position } from "../../../lib/studies/forecast/chart.ts";
import { type Entry, FEATURES, newEntries } from "../../../lib/studies/forecast/entries.ts";
import { weeklyChart } from "../../support/samples/weekly-chart.ts";

const SATURDAY = Date.parse("2000-01-01") / DAY_MS;

type Line = [day: number, rank: number, title: string, artist: string, weeksOnChart?: number];

function replay(lines: Line[], weeks = 3) {
  const positions = new Map<number, Position[]>();
  for (const [day, rank, title, artist, weeksOnChart = null] of lines) {
    const position = { song: creditOf(title, artist), rank, weeksOnChart };
    positions.set(SATURDAY + day, [...(positions.get(SATURDAY + day) ?? []), position]);
  }
  return newEntries(positions, weeks);
}

const stays = (lines: Line[]) => replay(lines).entries.map(({ stay }) => [stay.song.title, stay.weeks]);
const counted = ({ features }: Entry, name: string) => Math.round(Math.expm1(features[FEATURES.indexOf(name)]));

describe("an entry's features", () => {
  it.each([1, 2, 3, 4, 5, 6])("do not change with any later row (seed %i)", (seed) => {
    const random = new Random(seed);
    const artists = ["Ann", "Bo", "Cy", "Ann Featuring Bo", "The Cy", "Di & Ann"];
    const shape = { from: "2000-01-01", weeks: 60, size: 12, artists, title: (number: number) => `Song ${number}` };
    // With an odd seed the dates are two days apart, so that later rows fall within the same week too.
    const step = seed % 2 ? 2 : 7;
    const lines = weeklyChart(shape, random).map(
      ({ rank, title, artist, weeks }, row): Line => [step * Math.floor(row / shape.size), rank, title, artist, weeks],
    );
    const cut = step * (25 + random.below(20));
    const any = () => lines[random.below(lines.length)];
    const earlier = lines.filter(([day]) => day <= cut);
    const later = lines.filter(([day]) => day > cut);
    const futures: Line[][] = [
      [],
      later.map(([day]) => [day, 1 + random.below(200), any()[2], any()[3], random.below(99)]),
      // Earlier songs come back at the top, under other spellings and with other guests and counts.
      earlier.map(([day, , title, artist]) => [day + cut + 1, 1, title.toUpperCase(), `${artist} feat. Zed`, 80]),
    ];
    const featuresUntilCut = (all: Line[]) =>
      replay(all, 4)
        .entries.filter(({ stay }) => stay.debut <= SATURDAY + cut)
        .map(({ stay, features }) => [stay.song, features]);
    const expected = featuresUntilCut(lines);
    expect(expected.length).toBeGreaterThan(15);
    for (const future of futures) expect(featuresUntilCut(random.shuffle([...earlier, ...future]))).toEqual(expected);
  });

  it("count what the artist had done by then, as a guest too, and their other entries of that date", () => {
    const { entries } = replay([
      ...[0, 7, 14, 21, 28].map((day): Line => [day, 20, "Filler", "Nobody"]),
      ...[7, 14, 21, 28].map((day): Line => [day, 5, "Hit", "Bo Featuring Ann"]),
      [14, 15, "Flop", "Ann"],
      [28, 11, "Single", "ANN"],
      [28, 12, "Album Track", "Ann feat. Cy"],
    ]);
    expect(entries.map(({ stay }) => stay.song.title)).toEqual(["Hit", "Flop", "Single", "Album Track"]);
    const names = ["earlier songs", "earlier weeks", "long stays", "top tens", "new entries"];
    expect(entries.map((entry) => names.map((name) => counted(entry, `artist's ${name}`)))).toEqual([
      [0, 0, 0, 0, 1],
      [1, 1, 0, 1, 1],
      [2, 4, 1, 1, 2],
      [2, 4, 1, 1, 2],
    ]);
  });
});

describe("new entries", () => {
  const old = (days: number[], count = true) =>
    days.map((day): Line => [day, 1, "Old", "A", count ? 1 + day / 7 : undefined]);

  it("are not those of the first week, nor those that the chart has counted before", () => {
    const lines: Line[] = [...old([0, 7, 14]), [7, 2, "Back", "B", 9], [14, 2, "New", "C", 1]];
    expect(stays(lines)).toEqual([["New", 1]]);
    expect(replay(lines).alreadyOn).toBe(2);
  });

  it("after a missing week need the chart's own count to be known as new", () => {
    expect(stays([...old([0, 7, 21]), [21, 2, "New", "B", 1], [21, 3, "Missed", "C", 2]])).toEqual([["New", 1]]);
    expect(stays([...old([0, 7, 21], false), [21, 2, "Unsure", "B"]])).toEqual([]);
  });

  it("ignore a count that is the song's final total", () => {
    const total = (title: string, days: number[]) => days.map((day): Line => [day, 1, title, "A", days.length]);
    const lines = [...total("Old", [0, 7, 14, 21]), ...total("New", [7, 14, 21])];
    const featuresOf = (all: Line[]) => replay(all).entries.map(({ features }) => features);
    expect(stays(lines)).toEqual([["New", 3]]);
    expect(featuresOf(lines)).toEqual(featuresOf(lines.map((line) => line.slice(0, 4) as Line)));
  });

  it("stay on through a short gap, but not through a long one or a week that they miss", () => {
    const on = (title: string, days: number[]) => days.map((day): Line => [day, 2, title, "B"]);
    expect(
      stays([...old([0, 7, 14, 21, 35, 70], false), ...on("Through", [21, 35, 70]), ...on("Out", [7, 21])]),
    ).toEqual([
      ["Out", 2],
      ["Through", 4],
    ]);
  });

  it("count calendar weeks on a daily chart, and a row of two files once", () => {
    const days = Array.from({ length: 16 }, (_, day) => day);
    const daily = days.slice(2).map((day): Line => [day, 2, "New", "B"]);
    expect(stays([...old(days, false), ...daily, ...daily])).toEqual([["New", 2]]);
  });
});
