SELECT chart, debut, title, artist, debut_rank, weeks_so_far, target_weeks, round(probability, 3) AS probability
FROM forecasts
ORDER BY debut DESC, forecasts.probability DESC, debut_rank, match_key
LIMIT 50
