import { NON_ARTIST } from "../text/non-artists.ts";
import { sqlText } from "./analysis.ts";

/** A subquery for the analyses that count or name artists. */
export const CREDITED_SONGS = `  -- An account such as "Genius English Translations" is no artist.
  credited_songs AS (
    SELECT song_id, title, artist, genre, year, match_key
    FROM songs
    WHERE NOT regexp_like(lower(artist), ${sqlText(NON_ARTIST)})
  )`;
