-- A track may have several genres, so the shares can add up to more than 1.
WITH
  with_genres AS (
    SELECT genres, count(*) OVER () AS total FROM selected_tracks WHERE element_at(genres, 1) IS NOT NULL
  )
SELECT genre, count(*) AS tracks, round(CAST(count(*) AS double) / total, 4) AS share
FROM with_genres
CROSS JOIN UNNEST(array_distinct(genres)) AS listed (genre)
GROUP BY genre, total
ORDER BY count(*) DESC, genre
LIMIT 100
