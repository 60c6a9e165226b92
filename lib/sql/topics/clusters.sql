SELECT
  cluster,
  songs,
  round(CAST(songs AS double) / nullif(sum(songs) OVER (), 0), 4) AS share,
  words,
  top_artists
FROM song_clusters
ORDER BY cluster
