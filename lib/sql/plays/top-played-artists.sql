SELECT min(artist) AS artist, count(*) AS plays, round(CAST(sum(ms_played) AS double) / 3600000, 2) AS hours
FROM distinct_plays
GROUP BY artist_key
ORDER BY 2 DESC, 1
LIMIT 20
