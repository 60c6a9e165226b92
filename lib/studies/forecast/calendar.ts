import { firstDayOf, isoDate, mondayOf, yearOf } from "../../datasets/values/dates.ts";
import { count, plural } from "../../figures.ts";
import { judgedOn, weeksToJudge } from "../stays.ts";

/** Charts take a week or two off at Christmas. After a longer gap, nobody can say who stayed. */
export const MOST_MISSING_WEEKS = 2;

/** The calendar weeks that the lake has of one chart. */
export class Calendar {
  readonly first: number;
  readonly last: number;
  private readonly mondays: readonly number[];
  /** For each Monday, the last before a long gap or the end. */
  private readonly unbrokenUntil = new Map<number, number>();

  /** At least one date. */
  constructor(dates: Iterable<number>) {
    const sorted = [...dates].sort((a, b) => a - b);
    [this.first, this.last] = [sorted[0], sorted[sorted.length - 1]];
    this.mondays = [...new Set(sorted.map(mondayOf))];
    let [next, until] = [Number.POSITIVE_INFINITY, 0];
    for (const monday of this.mondays.toReversed()) {
      if (next - monday > 7 * (MOST_MISSING_WEEKS + 1)) until = monday;
      this.unbrokenUntil.set(monday, until);
      next = monday;
    }
  }

  /** Whether it has all the weeks by which a song of this date is judged. */
  canJudge(debut: number, weeks: number): boolean {
    return (this.unbrokenUntil.get(mondayOf(debut)) ?? Number.NaN) + 7 >= judgedOn(debut, weeks);
  }

  /** Whether some of those weeks are still to come. */
  isRecent(debut: number, weeks: number): boolean {
    return mondayOf(this.last) + 7 < judgedOn(debut, weeks);
  }

  isContinuedBy({ first }: Calendar): boolean {
    return first > this.last && first - this.last <= 7 * (MOST_MISSING_WEEKS + 1);
  }

  /** Why these dates cannot give entries to learn from and entries of a later year to test on. It follows the chart's name. */
  shortfall(weeks: number): string | undefined {
    const { mondays } = this;
    const judged = mondays.filter((monday, at) => mondays[at - 1] === monday - 7 && this.canJudge(monday, weeks));
    const lastYear = yearOf((judged.at(-1) ?? 0) + 6);
    if (judged.length > 0 && judgedOn(judged[0], weeks) <= firstDayOf(lastYear)) return undefined;

    const steps = mondays.slice(1).map((monday, at) => (monday - mondays[at]) / 7);
    const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
    if (usual === 52 || usual === 53) return "is yearly, and a forecast needs a weekly or daily one.";
    if (usual > 1) return `is not weekly or daily: its dates are typically ${count(usual)} weeks apart.`;
    const gaps = steps.filter((step) => step > MOST_MISSING_WEEKS + 1).length;
    const dates = this.first === this.last ? isoDate(this.first) : `${isoDate(this.first)} to ${isoDate(this.last)}`;
    const broken = gaps > 0 ? `, with ${plural(gaps, "gap")} of over ${MOST_MISSING_WEEKS} weeks` : "";
    return (
      `has only ${plural(mondays.length, "week")} (${dates}${broken}). A stay is judged ${weeksToJudge(weeks)} weeks ` +
      "after the debut, and it needs stays that were judged by a New Year to learn from and later ones to test on."
    );
  }
}
