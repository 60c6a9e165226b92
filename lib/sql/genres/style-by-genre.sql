-- The dictionary of rhymes knows only English.
SELECT
  genre,
  count(*) AS songs,
  round(avg(rhyme_density) FILTER (WHERE language = 'en'), 3) AS rhyme_density,
  round(avg(words_per_line), 2) AS words_per_line,
  round(avg(distinct_word_share), 3) AS distinct_word_share,
  round(avg(repeated_line_share), 3) AS repeated_line_share
FROM song_features
WHERE genre IS NOT NULL
GROUP BY genre
ORDER BY songs DESC, genre
LIMIT 1000
