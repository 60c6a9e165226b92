  -- The years of the earliest and of the latest third of the songs. A null scope is all sources together. Where there
  -- are several, each of the 20 largest is also a scope, with thirds of its own.
  source_sizes AS (
    SELECT source AS ranked_source, row_number() OVER (ORDER BY sum(tally) DESC, source) AS size_rank, count(*) OVER () AS sources
    FROM tallies
    GROUP BY source
  ),
  scoped_tallies AS (
    SELECT CASE WHEN is_alone THEN source END AS scope, source, year, tally
    FROM tallies
    JOIN source_sizes ON source = ranked_source
    CROSS JOIN (VALUES (true), (false)) AS scopes (is_alone)
    WHERE NOT is_alone OR (sources > 1 AND size_rank <= 20)
  ),
  running_tallies AS (
    SELECT
      scope, source, year,
      sum(tally) OVER (PARTITION BY scope) AS in_all,
      sum(tally) OVER (PARTITION BY scope) - sum(tally) OVER (PARTITION BY scope ORDER BY year DESC) AS earlier,
      sum(tally) OVER (PARTITION BY scope) - sum(tally) OVER (PARTITION BY scope ORDER BY year) AS later
    FROM scoped_tallies
  ),
  thirds AS (
    SELECT scope, source AS third_source, year AS third_year, CASE WHEN earlier <= later THEN 'early' ELSE 'late' END AS period
    FROM running_tallies
    WHERE 3 * least(earlier, later) < in_all
  )
