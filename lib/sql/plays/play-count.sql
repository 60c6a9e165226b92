SELECT
  count(*) AS plays,
  (SELECT count(*) FROM plays) - count(*) AS repeated_plays,
  count(*) FILTER (WHERE ms_played < 30000) AS under_30_seconds,
  count(DISTINCT artist_key) AS artists,
  round(CAST(sum(ms_played) AS double) / 3600000, 2) AS hours,
  min(played_at) AS first_play,
  max(played_at) AS last_play
FROM distinct_plays
