-- The four quarters of valence and energy, each cut at 0.5.
SELECT
  CASE
    WHEN valence >= 0.5 AND energy >= 0.5 THEN 'happy'
    WHEN valence >= 0.5 THEN 'calm'
    WHEN energy >= 0.5 THEN 'intense'
    ELSE 'sad'
  END AS mood,
  count(*) AS tracks,
  round(CAST(count(*) AS double) / sum(count(*)) OVER (), 4) AS share
FROM selected_tracks
WHERE valence IS NOT NULL AND energy IS NOT NULL
GROUP BY 1
ORDER BY 2 DESC, 1
