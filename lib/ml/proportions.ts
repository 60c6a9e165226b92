/** How many of some songs have a word. */
export interface Proportion {
  songs: number;
  of: number;
}

/** 95% of a normal distribution lies within this many standard deviations. */
export const Z_95 = 1.959964;
/** The prior weighs as much as this many songs on each side. */
export const PRIOR_SONGS = 100;

/** Wilson's 95% interval for a share. Unlike the normal one, it holds for few trials and for shares near 0 or 1. */
export function wilsonInterval(successes: number, trials: number): { low: number; high: number } {
  const square = Z_95 ** 2;
  const centre = (successes + square / 2) / (trials + square);
  const reach = (Z_95 * Math.sqrt((successes * (trials - successes)) / trials + square / 4)) / (trials + square);
  return { low: successes === 0 ? 0 : centre - reach, high: successes === trials ? 1 : centre + reach };
}

/**
 * The log odds ratio of `a` to `b` in standard errors, with a prior at the share of both together (Monroe, Colaresi and
 * Quinn, "Fightin' Words", 2008). The prior keeps a word of a few songs from winning by chance.
 */
export function logOddsScore(a: Proportion, b: Proportion, prior: number = PRIOR_SONGS): number {
  const share = (a.songs + b.songs) / (a.of + b.of);
  if (!(share > 0 && share < 1)) return 0;
  const withA = a.songs + prior * share;
  const withB = b.songs + prior * share;
  const withoutA = a.of + prior - withA;
  const withoutB = b.of + prior - withB;
  const variance = 1 / withA + 1 / withoutA + 1 / withB + 1 / withoutB;
  return (Math.log(withA / withoutA) - Math.log(withB / withoutB)) / Math.sqrt(variance);
}
