-- A text's sentiment is its AFINN total over the square root of its word count. The list knows only English.
SELECT
  genre,
  count(*) AS songs,
  round(avg(sentiment_avg) FILTER (WHERE language = 'en'), 3) AS lyrics_sentiment,
  round(avg(title_sentiment_avg) FILTER (WHERE language = 'en'), 3) AS title_sentiment,
  round(avg(artist_sentiment_avg) FILTER (WHERE language = 'en'), 3) AS artist_sentiment,
  count(*) FILTER (WHERE language = 'en') AS english_songs
FROM song_features
WHERE genre IS NOT NULL
GROUP BY genre
ORDER BY songs DESC, genre
LIMIT 1000
