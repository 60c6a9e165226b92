SELECT year(played_at) AS year, month(played_at) AS month, count(*) AS plays, round(CAST(sum(ms_played) AS double) / 3600000, 2) AS hours
FROM distinct_plays
GROUP BY 1, 2
ORDER BY 1, 2
