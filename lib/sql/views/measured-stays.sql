  -- The entries of the first year may have come earlier, and those of the last two may not have left yet.
  measured AS (
    SELECT 'chart' AS source, entry_year AS year, lower(artist) AS artist, CAST(weeks AS double) AS weeks
    FROM (
      SELECT *, min(entry_year) OVER () AS first_entry, max(entry_year) OVER () AS last_entry FROM largest_chart_runs
    ) AS runs
    WHERE entry_year > first_entry AND entry_year < last_entry - 1
  )
