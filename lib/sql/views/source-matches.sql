  -- Each work of each source, once for every other table that has rows, and whether that table has it too.
  -- A source's rows that belong to no work are one more entry, whose work_id is null.
  keyed_rows AS (
    SELECT 'songs' AS kind, source, byte_offset, match_key, title IS NULL OR artist IS NULL AS is_unnamed FROM songs
    UNION ALL SELECT 'charts', source, byte_offset, match_key, title IS NULL OR artist IS NULL FROM charts
    UNION ALL SELECT 'tracks', source, byte_offset, match_key, title IS NULL OR artist IS NULL FROM tracks
    UNION ALL SELECT 'plays', source, byte_offset, match_key, title IS NULL OR artist IS NULL FROM plays
  ),
  source_works AS (
    SELECT
      kind, source, work_id,
      min(byte_offset) AS first_offset,
      count(*) FILTER (WHERE is_unnamed) AS unnamed_rows,
      count(*) FILTER (WHERE work_id IS NULL AND NOT is_unnamed) AS unlinked_rows
    FROM keyed_rows
    LEFT JOIN work_keys ON keyed_rows.match_key = work_keys.match_key
    GROUP BY kind, source, work_id
  ),
  -- A track need not have an id, so works.track_id does not tell of them all.
  track_works AS (
    SELECT DISTINCT work_id AS track_work FROM tracks JOIN work_keys ON tracks.match_key = work_keys.match_key
  ),
  other_tables AS (
    SELECT 'songs' AS other_table FROM songs HAVING count(*) > 0
    UNION ALL SELECT 'charts' FROM charts HAVING count(*) > 0
    UNION ALL SELECT 'plays' FROM plays HAVING count(*) > 0
    UNION ALL SELECT 'tracks' FROM tracks
    HAVING count(*) > 0 AND count(*) FILTER (WHERE artist IS NOT NULL AND coalesce(match_key, track_id) IS NULL) = 0
  ),
  source_matches AS (
    SELECT
      kind, source, other_table, works.work_id, title, artist, first_offset, unnamed_rows, unlinked_rows,
      CASE other_table
        WHEN 'songs' THEN song_id IS NOT NULL
        WHEN 'charts' THEN chart_debut IS NOT NULL
        WHEN 'tracks' THEN track_id IS NOT NULL OR track_work IS NOT NULL
        ELSE works.plays IS NOT NULL
      END AS is_matched
    FROM source_works
    LEFT JOIN works ON source_works.work_id = works.work_id
    LEFT JOIN track_works ON source_works.work_id = track_work
    CROSS JOIN other_tables
    WHERE other_table <> kind
  )
