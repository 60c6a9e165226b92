SELECT artist, count(*) AS songs
FROM credited_songs
GROUP BY artist
ORDER BY songs DESC, artist
LIMIT 20
