-- Copies of a song in several files count once. A title's pair is its closest, of those that keep the title.
-- Only the closest 200,000 pairs are counted, which bounds the memory. is_partial says if there are more.
WITH
  closest AS (
    SELECT song_id, other_song_id, score
    FROM (SELECT *, row_number() OVER (ORDER BY score DESC, song_id, other_song_id) AS place FROM covers) AS ranked
    WHERE place <= 200000
  ),
  named AS (
    SELECT song_id, coalesce(title, '') AS title, artist, year, match_key FROM credited_songs
    WHERE song_id IN (SELECT song_id FROM closest UNION ALL SELECT other_song_id FROM closest)
  ),
  their_keys AS (
    SELECT match_key, work_id FROM work_keys WHERE match_key IN (SELECT match_key FROM named)
  ),
  keyed AS (
    SELECT song_id, title, artist, year, coalesce(work_id, lower(artist || '|' || title)) AS work
    FROM named
    LEFT JOIN their_keys ON named.match_key = their_keys.match_key
  ),
  pairs AS (
    SELECT
      one.title, one.artist, one.year, other.title AS other_title, other.artist AS other_artist, other.year AS other_year,
      score, closest.song_id, other_song_id,
      lower(one.title) <> lower(other.title) AS is_retitled,
      row_number() OVER (
        PARTITION BY least(one.work, other.work), greatest(one.work, other.work)
        ORDER BY score DESC, closest.song_id, other_song_id
      ) AS copy_number
    FROM closest
    JOIN keyed AS one ON closest.song_id = one.song_id
    JOIN keyed AS other ON other_song_id = other.song_id
  ),
  placed AS (
    SELECT
      *,
      count(*) OVER () AS all_pairs,
      count(*) OVER (PARTITION BY lower(title)) AS title_pairs,
      row_number() OVER (PARTITION BY lower(title) ORDER BY is_retitled, score DESC, song_id, other_song_id) AS place
    FROM pairs
    WHERE copy_number = 1
  )
SELECT
  title, artist, year, other_title, other_artist, other_year, score, title_pairs, all_pairs,
  (SELECT count(*) FROM covers) > (SELECT count(*) FROM closest) AS is_partial
FROM placed
WHERE place = 1
ORDER BY is_retitled, title_pairs DESC, score DESC, title, song_id
LIMIT 50
