-- The published study's selection: the artists who lead more than half of a file, or everyone where no one does, and
-- one track for each title, whoever sings it.
WITH
  artist_shares AS (
    SELECT artist, count(*) AS led, sum(count(*)) OVER (PARTITION BY source) AS in_file
    FROM tracks
    GROUP BY source, artist
  ),
  leaders AS (
    SELECT artist FROM artist_shares WHERE 2 * led > in_file AND artist IS NOT NULL
  ),
  candidates AS (
    SELECT
      artist, popularity, danceability, CAST(round(tempo) AS integer) AS bpm,
      row_number() OVER (PARTITION BY title ORDER BY source, byte_offset) AS copy_number
    FROM tracks
    WHERE (artist IN (SELECT artist FROM leaders) OR (SELECT count(*) FROM leaders) = 0)
      AND title NOT LIKE '%- Live%' AND title NOT LIKE '%Live Version%'
  ),
  selected AS (
    SELECT * FROM candidates WHERE copy_number = 1
  ),
  totals AS (
    SELECT count(*) AS total, corr(popularity, bpm) AS by_tempo, corr(popularity, danceability) AS by_danceability
    FROM selected
  ),
  top_artist AS (
    SELECT artist, count(*) AS n FROM selected WHERE artist IS NOT NULL GROUP BY artist ORDER BY n DESC, artist LIMIT 1
  ),
  top_tempo AS (
    SELECT bpm, count(*) AS n FROM selected WHERE bpm IS NOT NULL GROUP BY bpm ORDER BY n DESC, bpm LIMIT 1
  )
SELECT
  total AS selected,
  artist AS top_artist,
  top_artist.n AS top_artist_tracks,
  bpm AS top_bpm,
  top_tempo.n AS top_bpm_tracks,
  CASE WHEN is_finite(by_tempo) THEN round(by_tempo, 3) END AS with_tempo,
  CASE WHEN is_finite(by_danceability) THEN round(by_danceability, 3) END AS with_danceability
FROM totals
LEFT JOIN top_artist ON true
LEFT JOIN top_tempo ON true
