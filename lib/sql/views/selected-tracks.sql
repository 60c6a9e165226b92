  -- A file in which one artist leads more than half of the tracks is a discography, and gives only the tracks of such
  -- artists. Any other file gives everyone's. Each recording counts once, without live versions.
  artist_shares AS (
    SELECT source, artist, count(*) AS led, sum(count(*)) OVER (PARTITION BY source) AS in_file
    FROM tracks
    GROUP BY source, artist
  ),
  leaders AS (
    SELECT source, artist FROM artist_shares WHERE 2 * led > in_file AND artist IS NOT NULL
  ),
  -- A copy that lacks audio features or a popularity must not push out one that has them.
  candidates AS (
    SELECT
      *,
      CASE
        WHEN coalesce(
          danceability, energy, tempo, acousticness, valence, loudness, liveness, mode, instrumentalness, speechiness
        ) IS NULL THEN 2
        ELSE 0
      END + CASE WHEN popularity IS NULL THEN 1 ELSE 0 END AS gaps
    FROM tracks
    WHERE (source NOT IN (SELECT source FROM leaders) OR artist IN (SELECT artist FROM leaders))
      AND title NOT LIKE '%- Live%' AND title NOT LIKE '%Live Version%'
  ),
  -- Rows without an artist, and those loaded before there was a match_key, have only their names to go by.
  spelled_alike AS (
    SELECT
      *,
      row_number() OVER (
        PARTITION BY title, coalesce(artist, track_id) ORDER BY gaps, source, byte_offset
      ) AS place_by_name
    FROM candidates
  ),
  -- A title that names other guests is another recording of the song, as a remix is.
  keyed_alike AS (
    SELECT
      *,
      row_number() OVER (
        PARTITION BY
          match_key,
          coalesce(regexp_extract(lower(title), '(?:[(\[]with|[ (\[](?:feat|ft|featuring))[. ]+([^)\]]*)', 1), '')
        ORDER BY gaps, source, byte_offset
      ) AS place_by_key
    FROM spelled_alike
    WHERE place_by_name = 1
  ),
  selected_tracks AS (
    SELECT * FROM keyed_alike WHERE place_by_key = 1 OR match_key IS NULL
  )
