SELECT year - year % 10 AS decade, count(DISTINCT artist) AS artists, count(*) AS songs
FROM credited_songs
WHERE year IS NOT NULL
GROUP BY 1
ORDER BY decade
