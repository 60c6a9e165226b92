  -- Each row with the name of its chart. Files that name none are one chart, unless their top tens mostly differ in
  -- weeks that they share: each of those is a chart of its own. lib/studies/chart-names.ts follows the same rule.
  unnamed_tops AS (
    SELECT DISTINCT
      source, is_monthly IS NULL AS is_weekly, date_trunc('week', week) AS monday, rank, lower(title) AS song, match_key
    FROM charts
    WHERE chart IS NULL AND region IS NULL AND rank <= 10
  ),
  shared_places AS (
    SELECT
      own.source, other.source AS other_source, own.monday,
      bool_or(own.song = other.song OR coalesce(own.match_key = other.match_key, false)) AS agrees
    FROM unnamed_tops AS own
    JOIN unnamed_tops AS other ON own.monday = other.monday AND own.rank = other.rank AND own.is_weekly = other.is_weekly
    WHERE own.source <> other.source
    GROUP BY own.source, other.source, own.monday, own.rank
  ),
  separate_files AS (
    SELECT DISTINCT source AS file_name
    FROM shared_places
    GROUP BY source, other_source
    HAVING count(DISTINCT monday) > 1 AND 2 * count(*) FILTER (WHERE agrees) < count(*)
  ),
  chart_entries AS (
    SELECT
      concat_ws(', ', coalesce(chart, file_name), region, CASE WHEN is_monthly THEN 'monthly' END) AS chart_name,
      source, week, rank, title, artist, weeks_on_chart, is_monthly, match_key
    FROM charts
    LEFT JOIN separate_files ON source = file_name
  )
