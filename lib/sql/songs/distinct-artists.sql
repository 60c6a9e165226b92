SELECT count(DISTINCT artist) AS artists
FROM credited_songs
