  -- In a lake that is nearly all by one artist, the question is about that artist, and each track counts for itself.
  measured AS (
    SELECT
      source, release_year AS year,
      CASE
        WHEN artist IS NULL OR 5 * count(*) OVER (PARTITION BY artist) > 4 * count(*) OVER () THEN coalesce(match_key, title)
        ELSE lower(artist)
      END AS artist,
      energy, valence, danceability, acousticness, loudness,
      nullif(tempo, 0) AS tempo,
      CAST(duration_ms AS double) / 1000 AS seconds
    FROM selected_tracks
  )
