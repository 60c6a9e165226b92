import type { Random } from "../random.ts";
import type { Statistic } from "./metrics.ts";

const TAIL = 0.025;
const MOST_RESAMPLES = 500;
const FEWEST_RESAMPLES = 100;
/** Rows visited over all resamples. Past it the interval is so narrow that fewer resamples place it well enough. */
const ROW_BUDGET = 5_000_000;

/**
 * The 95% percentile interval. It redraws whole groups (`groups` has one entry a row): songs of one artist are right
 * or wrong together, and redrawing single rows would make the interval too narrow.
 */
export function bootstrapInterval(
  statistic: Statistic,
  groups: ArrayLike<number>,
  random: Random,
): { low: number; high: number } {
  const numbers = new Map<number, number>();
  const groupOf = Uint32Array.from(groups, (group) => numbers.get(group) ?? numbers.set(group, numbers.size).size - 1);
  const draws = new Uint32Array(numbers.size);
  const weights = new Uint32Array(groupOf.length);
  const resamples = Math.max(FEWEST_RESAMPLES, Math.min(MOST_RESAMPLES, Math.floor(ROW_BUDGET / groupOf.length)));

  const values = Float64Array.from({ length: resamples }, () => {
    draws.fill(0);
    for (let draw = 0; draw < draws.length; draw++) draws[random.below(draws.length)]++;
    for (let row = 0; row < weights.length; row++) weights[row] = draws[groupOf[row]];
    return statistic(weights);
  });
  // A resample may hold one class only, and then has no AUC.
  const sorted = values.filter(Number.isFinite).sort();
  const beyond = Math.floor(TAIL * sorted.length);
  return { low: sorted[beyond], high: sorted[sorted.length - 1 - beyond] };
}
