SELECT release_year AS year, count(*) AS tracks
FROM selected_tracks
WHERE release_year IS NOT NULL
GROUP BY release_year
ORDER BY release_year
