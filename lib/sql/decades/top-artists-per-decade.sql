WITH
  tallies AS (
    SELECT year - year % 10 AS decade, artist, count(*) AS tally
    FROM credited_songs
    WHERE year IS NOT NULL
    GROUP BY 1, 2
  ),
  ranked AS (
    SELECT decade, artist, tally, row_number() OVER (PARTITION BY decade ORDER BY tally DESC, artist) AS place
    FROM tallies
  )
SELECT decade, place, artist, tally AS songs
FROM ranked
WHERE place <= 5
ORDER BY decade, place
