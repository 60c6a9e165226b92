  -- Sentiment knows only English, and a text on one line has no line to repeat.
  measured AS (
    SELECT
      chart, chart_debut, chart_peak, chart_weeks, artist_key AS performer, place, measure,
      CASE
        WHEN measure = 'sentiment' AND language = 'en' THEN sentiment_avg
        WHEN measure = 'repetition' AND words_per_line < word_count THEN repeated_line_share
      END AS amount
    FROM works
    JOIN song_features ON works.song_id = song_features.song_id
    CROSS JOIN (VALUES (1, 'sentiment'), (2, 'repetition')) AS measures (place, measure)
    WHERE chart_peak IS NOT NULL AND is_song AND word_count > 0
  )
