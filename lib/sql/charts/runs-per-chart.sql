WITH
  spans AS (
    SELECT
      chart_name, count(DISTINCT source) AS files, min(source) AS first_file,
      count(*) AS entries, min(week) AS first_date, max(week) AS last_date
    FROM chart_entries
    GROUP BY chart_name
  ),
  ranked AS (
    SELECT
      chart_name, title, artist, weeks,
      count(*) OVER (PARTITION BY chart_name) AS songs,
      avg(weeks) OVER (PARTITION BY chart_name) AS mean_weeks,
      row_number() OVER (PARTITION BY chart_name ORDER BY weeks DESC, title, artist) AS place
    FROM chart_runs
  )
SELECT
  nullif(spans.chart_name, '') AS chart,
  files, first_file, entries, first_date, last_date, songs,
  round(mean_weeks, 2) AS mean_weeks,
  title AS longest_title,
  artist AS longest_artist,
  weeks AS longest_weeks
FROM spans
JOIN ranked ON spans.chart_name = ranked.chart_name
WHERE place = 1
ORDER BY entries DESC, spans.chart_name
LIMIT 500
