  -- The runs on the chart with the most rows.
  sized_runs AS (
    SELECT *, sum(entries) OVER (PARTITION BY chart_name) AS chart_size FROM chart_runs
  ),
  placed_runs AS (
    SELECT *, dense_rank() OVER (ORDER BY chart_size DESC, chart_name) AS chart_place FROM sized_runs
  ),
  largest_chart_runs AS (
    SELECT * FROM placed_runs WHERE chart_place = 1
  )
