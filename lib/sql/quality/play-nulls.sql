WITH
  counted AS (
    SELECT
      count(*) AS total,
      ARRAY[count(played_at), count(title), count(artist), count(album), count(track_id), count(ms_played)] AS filled
    FROM plays
  ),
  names (place, column_name) AS (
    VALUES (1, 'played_at'), (2, 'title'), (3, 'artist'), (4, 'album'), (5, 'track_id'), (6, 'ms_played')
  )
SELECT column_name, total - filled[place] AS null_count, total
FROM counted CROSS JOIN names
ORDER BY place
