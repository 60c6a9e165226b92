  -- A source that was loaded before match_key existed has none. Its rows take the key of the same spelling elsewhere.
  keyed_entries AS (
    SELECT
      *,
      concat(title, chr(10), artist) AS spelling,
      max(match_key) OVER (PARTITION BY title, artist) AS known_key
    FROM chart_entries
  ),
  -- A song's run on one chart, in calendar weeks, so that a daily chart does not count days. A month is 4.35 weeks.
  -- A file may hold only some weeks of a run, so the chart's own count is taken where it is greater.
  chart_runs AS (
    SELECT
      chart_name,
      coalesce(known_key, spelling) AS song,
      min_by(title, spelling) AS title,
      min_by(artist, spelling) AS artist,
      count(*) AS entries,
      year(min(week)) AS entry_year,
      min(rank) AS best_rank,
      greatest(
        (count(DISTINCT date_trunc('week', week)) * CASE WHEN bool_or(is_monthly) THEN 435 ELSE 100 END + 50) / 100,
        coalesce(max(weeks_on_chart), 0)
      ) AS weeks
    FROM keyed_entries
    GROUP BY chart_name, coalesce(known_key, spelling)
  )
