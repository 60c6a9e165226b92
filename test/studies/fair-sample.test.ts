import { expect, it } from "vitest";
import { compareWithChart } from "../../lib/studies/fair-sample.ts";

const songsOf = (year: number, songs: number, lasted: number) =>
  Array.from({ length: songs }, (_, number) => ({ year, lasted: number < lasted }));

const CHART = [...songsOf(1975, 1000, 200), ...songsOf(2005, 1000, 600)];

it("holds songs against the chart of their own years", () => {
  expect(compareWithChart(songsOf(2005, 300, 180), CHART, 16)).toEqual({ expected: expect.closeTo(0.6) });
});

it("takes a difference among few songs for chance", () => {
  expect(compareWithChart(songsOf(2005, 20, 16), CHART, 16).warning).toBeUndefined();
  expect(compareWithChart(songsOf(2005, 200, 160), CHART, 16).warning).toContain("80% of them lasted 16 weeks");
});

it("sees decades that are off in opposite ways", () => {
  const { expected, warning } = compareWithChart([...songsOf(1975, 300, 180), ...songsOf(2005, 300, 60)], CHART, 16);
  expect(expected).toBeCloseTo(0.4);
  expect(warning).toContain("60% of those of the 1970s lasted 16 weeks, against 20%");
});
