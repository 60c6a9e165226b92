  -- One track with audio features for each work: the one that works names, or else the one with the plainest title.
  charted_tracks AS (
    SELECT work_id, 1 AS choice, source AS file_name, byte_offset AS file_offset
    FROM works JOIN tracks ON works.track_id = tracks.track_id
    UNION ALL
    SELECT work_id, 2, source, byte_offset
    FROM work_keys JOIN tracks ON work_keys.match_key = tracks.match_key
  ),
  ordered_tracks AS (
    SELECT
      chart, chart_debut, chart_peak, chart_weeks, lower(tracks.artist) AS performer,
      ARRAY[danceability, energy, valence, acousticness, speechiness, loudness, tempo, duration_ms] AS amounts,
      row_number() OVER (
        PARTITION BY works.work_id
        ORDER BY coalesce(danceability, energy, tempo) IS NULL, choice, length(tracks.title), source, byte_offset
      ) AS copy_number
    FROM charted_tracks
    JOIN works ON charted_tracks.work_id = works.work_id
    JOIN tracks ON source = file_name AND byte_offset = file_offset
    WHERE chart_peak IS NOT NULL
  ),
  measured AS (
    SELECT chart, chart_debut, chart_peak, chart_weeks, performer, place, measure, amounts[place] AS amount
    FROM ordered_tracks
    CROSS JOIN (
      VALUES
        (1, 'danceability'), (2, 'energy'), (3, 'valence'), (4, 'acousticness'),
        (5, 'speechiness'), (6, 'loudness'), (7, 'tempo'), (8, 'duration')
    ) AS measures (place, measure)
    WHERE copy_number = 1
  )
