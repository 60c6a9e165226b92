  -- In a lake that is nearly all by one artist, the question is about that artist, and each song counts for itself.
  sole_artist AS (
    SELECT max(CASE WHEN 5 * tally > 4 * in_all THEN artist_key END) AS sole_key
    FROM (
      SELECT artist_key, count(*) AS tally, sum(count(*)) OVER () AS in_all FROM song_features GROUP BY artist_key
    ) AS artist_tallies
  ),
  -- Sentiment and rhyme know only English, and a text on one line says nothing of lines.
  measured AS (
    SELECT
      source, year, year - year % 10 AS decade, genre,
      coalesce(nullif(artist_key, sole_key), song_key) AS artist,
      CASE WHEN words_per_line < word_count THEN repeated_line_share END AS repetition,
      distinct_word_share AS vocabulary,
      CAST(word_count AS double) AS length,
      CASE WHEN language = 'en' THEN sentiment_avg END AS sentiment,
      CASE WHEN language = 'en' AND words_per_line < word_count THEN rhyme_density END AS rhyme,
      CASE WHEN words_per_line < word_count THEN words_per_line END AS line_length
    FROM song_features
    CROSS JOIN sole_artist
    WHERE is_song AND word_count > 0
  )
