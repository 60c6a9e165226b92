import { mondayOf } from "../datasets/values/dates.ts";
import { wholeNumber } from "./settings.ts";

/** What `longevity` and `forecast` predict. */
export const WEEKS = wholeNumber(2, 1000)
  .default(16)
  .describe("A song has lasted if it was on the charts for this many weeks.");

export function stayLabels(weeks: number): string[] {
  return [`under ${weeks} weeks`, `${weeks} weeks or more`];
}

/**
 * How many weeks after its debut a song is judged, which leaves it time to drop out and come back. All wait equally
 * long: a short stay is over sooner, so to judge each song as early as one can would make the latest all look brief.
 */
export function weeksToJudge(weeks: number): number {
  return 2 * weeks;
}

/** The Monday after those weeks. */
export function judgedOn(debut: number, weeks: number): number {
  return mondayOf(debut) + 7 * weeksToJudge(weeks);
}
