SELECT title, artist, entry_year AS first_year, chart_name, (SELECT count(DISTINCT chart_name) FROM chart_entries) AS charts
FROM largest_chart_runs
ORDER BY first_year, title, artist
