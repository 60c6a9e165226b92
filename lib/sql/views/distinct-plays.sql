  -- Each play once, though exports overlap. Files agree on a play if they have its song in the same minute.
  numbered_plays AS (
    SELECT
      source, byte_offset, played_at, title, artist, ms_played,
      lower(title) AS title_key,
      lower(artist) AS artist_key,
      date_diff('second', TIMESTAMP '1970-01-01 00:00:00', date_trunc('second', played_at)) AS moment,
      row_number() OVER (
        PARTITION BY source, lower(title), lower(artist), date_trunc('minute', played_at)
        ORDER BY played_at, byte_offset
      ) AS in_minute
    FROM plays
  ),
  play_copies AS (
    SELECT
      *,
      row_number() OVER (
        PARTITION BY title_key, artist_key, moment / 60, in_minute
        ORDER BY ms_played IS NULL, played_at DESC, source
      ) AS copy_number,
      -- Spotify gives a play's end and length, and Last.fm only its start. So a play without a length is also a copy
      -- if it falls within one that has a length, give or take 90 seconds.
      max(CASE WHEN ms_played IS NOT NULL THEN moment + 90 END) OVER (
        PARTITION BY title_key, artist_key
        ORDER BY moment - coalesce(ms_played / 1000 + 90, 0)
      ) AS covered_until
    FROM numbered_plays
  ),
  distinct_plays AS (
    SELECT *
    FROM play_copies
    WHERE copy_number = 1 AND (ms_played IS NOT NULL OR covered_until IS NULL OR moment > covered_until)
  )
