import { STRAYS } from "../text/strays.ts";
import { withViews } from "./analysis.ts";
import thirds from "./views/thirds.sql";

/** What `groupMeans` gives for each group and measure. */
const FIGURES = "measure, songs, artists, mean, deviation, error, low, high";

/**
 * A subquery `means`: for each group of the rows of `from`, the mean of each measure with its 95% interval. `from` has
 * the keys, the measures, `year` and `artist`. It is written out for each measure, since a row per song and measure
 * would take several times as long.
 */
function groupMeans(from: string, keys: string, measures: readonly string[]): string {
  const each = (text: (measure: string, n: number) => string): string =>
    measures.map((measure, index) => text(measure, index + 1)).join(",\n        ");
  return `  by_artist AS (
    SELECT
      ${keys}, count(*) AS all_songs, min(year) AS first_year, max(year) AS last_year, sum(year) AS years,
        ${each((x, n) => `count(${x}) AS n${n}, sum(${x}) AS s${n}, sum(${x} * ${x}) AS q${n}`)}
    FROM ${from}
    GROUP BY ${keys}, artist
  ),
  by_group AS (
    SELECT
      ${keys}, sum(all_songs) AS all_songs, min(first_year) AS first_year, max(last_year) AS last_year,
      round(CAST(sum(years) AS double) / sum(all_songs), 2) AS mean_year,
      ARRAY[
        ${each((_, n) => `ARRAY[sum(n${n}), sum(n${n} * n${n}), sum(s${n}), sum(q${n}), sum(n${n} * s${n}), sum(s${n} * s${n})]`)}
      ] AS sums
    FROM by_artist
    GROUP BY ${keys}
  ),
  -- A measure that only a few stray songs of a group have says nothing of the group.
  moments AS (
    SELECT
      ${keys}, all_songs, first_year, last_year, mean_year, place, measure,
      sums[place][1] AS n, sums[place][2] AS nn, sums[place][3] / nullif(sums[place][1], 0) AS m,
      sums[place][4] AS q, sums[place][5] AS ns, sums[place][6] AS ss
    FROM by_group
    CROSS JOIN (VALUES ${measures.map((measure, index) => `(${index + 1}, '${measure}')`).join(", ")}) AS measures (place, measure)
    WHERE sums[place][1] >= least(${STRAYS.songs}, ${STRAYS.share} * all_songs)
  ),
  -- An artist's songs resemble each other, so the error is clustered by artist. A few prolific artists count as few.
  spreads AS (
    SELECT
      *,
      n * n / nn - 1 AS freedom,
      greatest(q - n * m * m, 0) / nullif(n - 1, 0) AS variance,
      (ss - 2 * m * ns + m * m * nn) / nullif(n * n - nn, 0) AS clustered
    FROM moments
  ),
  -- Student's t by Wallace's approximation (1959).
  errors AS (
    SELECT
      *,
      CASE WHEN freedom >= 1 THEN sqrt(greatest(clustered, variance / n)) END AS e,
      CASE WHEN freedom >= 1 THEN
        sqrt(freedom * (exp(power(1.96 * (8 * freedom + 3) / (8 * freedom + 1), 2) / freedom) - 1))
      END AS t
    FROM spreads
  ),
  means AS (
    SELECT
      ${keys}, all_songs, first_year, last_year, mean_year, place, measure,
      CAST(n AS bigint) AS songs, round(freedom + 1, 1) AS artists, round(m, 4) AS mean,
      round(sqrt(variance), 4) AS deviation, round(e, 5) AS error, round(m - t * e, 4) AS low, round(m + t * e, 4) AS high
    FROM errors
  )`;
}

/** A view named `measured`, with `source`, `year`, `artist` and these measures as doubles. */
export interface Measured {
  view: string;
  measures: readonly string[];
}

/** The means for each value of a column of `measured`, where the condition holds. */
export function meansBy({ view, measures }: Measured, key: string, condition: string, order: string = key): string {
  const chosen = `  chosen AS (\n    SELECT * FROM measured WHERE ${condition}\n  )`;
  const statement = `SELECT ${key}, ${FIGURES}\nFROM means\nORDER BY ${order}, place\n`;
  return withViews([view, chosen, groupMeans("chosen", key, measures)], statement);
}

/** The means of the earliest and of the latest third, for all rows and for each source alone. */
export function meansOfThirds({ view, measures }: Measured): string {
  const statement = `SELECT scope AS source, period, first_year, last_year, mean_year, ${FIGURES}
FROM means
ORDER BY scope NULLS FIRST, place, period
`;
  const tallies = `  tallies AS (
    SELECT source, year, count(*) AS tally FROM measured WHERE year IS NOT NULL GROUP BY source, year
  )`;
  const dated = `  dated AS (
    SELECT measured.*, scope, period FROM measured JOIN thirds ON source = third_source AND year = third_year
  )`;
  return withViews([view, tallies, thirds, dated, groupMeans("dated", "scope, period", measures)], statement);
}
