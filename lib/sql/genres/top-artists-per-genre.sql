WITH
  ranked AS (
    SELECT
      genre,
      artist,
      count(*) AS tally,
      row_number() OVER (PARTITION BY genre ORDER BY count(*) DESC, artist) AS place
    FROM credited_songs
    WHERE genre IN (SELECT genre FROM common_genres)
    GROUP BY genre, artist
  )
SELECT genre, place, artist, tally AS songs
FROM ranked
WHERE place <= 5
ORDER BY genre, place
