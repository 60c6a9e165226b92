SELECT study, title, artist, actual, label, round(probability, 3) AS probability, held_out, source, byte_offset
FROM (
  SELECT
    study, title, artist, actual, label, probability, held_out, source, byte_offset,
    row_number() OVER (PARTITION BY study ORDER BY probability DESC, source, byte_offset) AS place
  FROM predictions
  WHERE label <> actual
) AS mistakes
WHERE place <= 50
ORDER BY study, place
