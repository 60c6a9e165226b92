SELECT min(title) AS title, min(artist) AS artist, count(*) AS plays, round(CAST(sum(ms_played) AS double) / 3600000, 2) AS hours
FROM distinct_plays
GROUP BY title_key, artist_key
ORDER BY 3 DESC, 1, 2
LIMIT 20
