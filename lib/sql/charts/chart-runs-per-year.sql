SELECT
  entry_year AS year,
  count(*) AS songs,
  round(avg(weeks), 2) AS mean_weeks,
  count(*) FILTER (WHERE weeks >= 16) AS stayed_16_weeks
FROM largest_chart_runs
GROUP BY entry_year
ORDER BY entry_year
