-- Rank correlations among songs that entered one chart in one year, so that a change of fashion or of the chart's
-- rules does not pass for an effect. Positive means a higher peak, or more weeks. A null decade is all of them.
WITH
  paired AS (
    SELECT
      place, measure, outcome, chart, performer, amount,
      year(chart_debut) AS debut_year,
      CASE outcome WHEN 'peak' THEN -chart_peak ELSE chart_weeks END AS success
    FROM measured
    CROSS JOIN (VALUES ('peak'), ('weeks')) AS outcomes (outcome)
    WHERE amount IS NOT NULL
  ),
  -- The peers below a song less those above it: a rank whose mean is 0, with ties in the middle.
  ranked AS (
    SELECT
      place, measure, outcome, performer, debut_year,
      CAST(count(*) OVER (PARTITION BY measure, outcome, chart, debut_year) AS double) AS peers,
      rank() OVER (PARTITION BY measure, outcome, chart, debut_year ORDER BY amount)
        - rank() OVER (PARTITION BY measure, outcome, chart, debut_year ORDER BY amount DESC) AS x,
      rank() OVER (PARTITION BY measure, outcome, chart, debut_year ORDER BY success)
        - rank() OVER (PARTITION BY measure, outcome, chart, debut_year ORDER BY success DESC) AS y
    FROM paired
  ),
  by_artist AS (
    SELECT
      place, measure, outcome,
      CASE WHEN is_split THEN debut_year - debut_year % 10 END AS decade,
      count(*) AS songs,
      sum(1 / peers) AS years,
      sum(x * y / (peers * peers)) AS xy,
      sum(x * x / (peers * peers)) AS xx,
      sum(y * y / (peers * peers)) AS yy
    FROM ranked
    CROSS JOIN (VALUES (true), (false)) AS splits (is_split)
    WHERE peers > 1
    GROUP BY 1, 2, 3, 4, performer
  ),
  shares AS (
    SELECT
      place, measure, outcome, decade, songs, years,
      xy / nullif(sqrt(sum(xx) OVER (PARTITION BY measure, outcome, decade)
        * sum(yy) OVER (PARTITION BY measure, outcome, decade)), 0) AS of_correlation,
      (xx / nullif(sum(xx) OVER (PARTITION BY measure, outcome, decade), 0)
        + yy / nullif(sum(yy) OVER (PARTITION BY measure, outcome, decade), 0)) / 2 AS of_variance
    FROM by_artist
  ),
  influences AS (
    SELECT *, of_correlation - of_variance * sum(of_correlation) OVER (PARTITION BY measure, outcome, decade) AS influence
    FROM shares
  ),
  totals AS (
    SELECT
      place, measure, outcome, decade,
      CAST(sum(songs) AS bigint) AS songs,
      sum(songs) - round(sum(years)) - 2 AS freedom,
      sum(of_correlation) * 0.999999 AS r,
      sqrt(sum(influence * influence)) AS artist_error
    FROM influences
    GROUP BY place, measure, outcome, decade
  ),
  -- Fisher's z. An artist's songs resemble each other, so the error by artist counts where it is greater.
  estimates AS (
    SELECT
      place, measure, outcome, decade, songs,
      CASE WHEN freedom >= 20 THEN ln((1 + r) / (1 - r)) / 2 END AS z,
      CASE WHEN freedom >= 20 THEN greatest(1 / sqrt(freedom), artist_error / (1 - r * r)) END AS z_error
    FROM totals
  )
SELECT
  measure, outcome, decade, songs,
  round(tanh(z), 3) AS correlation,
  round(tanh(z - 1.96 * z_error), 3) AS low,
  round(tanh(z + 1.96 * z_error), 3) AS high,
  -- Chance passes 3.5 errors once in 2,000 times, and there are up to some 200 of these figures.
  coalesce(abs(z) > 3.5 * z_error, false) AS beyond_noise
FROM estimates
ORDER BY place, outcome, decade NULLS FIRST
