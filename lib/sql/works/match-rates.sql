SELECT
  source, kind, other_table,
  count(work_id) AS songs,
  count(*) FILTER (WHERE is_matched) AS matched,
  round(CAST(count(*) FILTER (WHERE is_matched) AS double) / nullif(count(work_id), 0), 4) AS share,
  CAST(sum(unnamed_rows) AS bigint) AS unnamed_rows,
  CAST(sum(unlinked_rows) AS bigint) AS unlinked_rows
FROM source_matches
GROUP BY source, kind, other_table
ORDER BY count(work_id) DESC, source, other_table
LIMIT 600
