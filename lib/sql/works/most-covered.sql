-- Copies of a song in several files count once. A title's pair is its closest, of those that keep the title.
WITH
  named AS (
    SELECT song_id, coalesce(title, '') AS title, artist, year, match_key FROM songs
  ),
  keyed AS (
    SELECT song_id, title, artist, year, coalesce(work_id, lower(artist || '|' || title)) AS work
    FROM named
    LEFT JOIN work_keys ON named.match_key = work_keys.match_key
    WHERE song_id IN (SELECT song_id FROM covers UNION ALL SELECT other_song_id FROM covers)
  ),
  pairs AS (
    SELECT
      one.title, one.artist, one.year, other.title AS other_title, other.artist AS other_artist, other.year AS other_year,
      score, covers.song_id, other_song_id,
      lower(one.title) <> lower(other.title) AS is_retitled,
      row_number() OVER (
        PARTITION BY least(one.work, other.work), greatest(one.work, other.work)
        ORDER BY score DESC, covers.song_id, other_song_id
      ) AS copy_number
    FROM covers
    JOIN keyed AS one ON covers.song_id = one.song_id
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
SELECT title, artist, year, other_title, other_artist, other_year, score, title_pairs, all_pairs
FROM placed
WHERE place = 1
ORDER BY is_retitled, title_pairs DESC, score DESC, title, song_id
LIMIT 50
