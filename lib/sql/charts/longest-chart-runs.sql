WITH
  ranked AS (
    SELECT *, row_number() OVER (PARTITION BY song ORDER BY weeks DESC, best_rank, chart_name) AS place
    FROM chart_runs
  )
SELECT title, artist, entry_year, best_rank, weeks
FROM ranked
WHERE place = 1
ORDER BY weeks DESC, title, artist
LIMIT 20
