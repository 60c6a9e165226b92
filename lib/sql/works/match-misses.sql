-- Three from across each file, since its first rows are often unlike the rest.
WITH
  misses AS (
    SELECT
      source, other_table, title, artist,
      row_number() OVER (PARTITION BY source, other_table ORDER BY first_offset) - 1 AS place,
      count(*) OVER (PARTITION BY source, other_table) AS missed
    FROM source_matches
    WHERE work_id IS NOT NULL AND NOT is_matched
  )
SELECT source, other_table, missed, title, artist
FROM misses
WHERE place IN (missed / 6, missed / 2, 5 * missed / 6)
ORDER BY missed DESC, source, other_table, place
LIMIT 1800
