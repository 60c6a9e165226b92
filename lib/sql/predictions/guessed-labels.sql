SELECT study, title, artist, label, round(probability, 3) AS probability, round(value, 3) AS value, source, byte_offset
FROM (
  SELECT
    study, title, artist, label, probability, value, source, byte_offset,
    row_number() OVER (PARTITION BY study ORDER BY probability DESC NULLS LAST, source, byte_offset) AS place
  FROM predictions
  WHERE actual IS NULL AND (label IS NOT NULL OR value IS NOT NULL)
) AS guesses
WHERE place <= 1000
ORDER BY study, place
