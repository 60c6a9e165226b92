SELECT hour(played_at) AS hour, count(*) AS plays, round(CAST(sum(ms_played) AS double) / 3600000, 2) AS hours
FROM distinct_plays
GROUP BY 1
ORDER BY 1
