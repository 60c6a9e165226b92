import { Fault } from "../formats/records.ts";
import { ORIGIN_COLUMNS } from "../lake/table.ts";
import { type Alias, defineKeyedDataset, type Field } from "./dataset.ts";
import { integer, string } from "./fields.ts";
import { ARTIST, hasAlias, indexOfAlias, TITLE } from "./header/names.ts";
import { TRANSLATED } from "./header/translations.ts";
import { readTrackId } from "./values/audio.ts";
import { namesOfJsonList } from "./values/lists.ts";
import { hasTimeOfDay, readTimestamp, surveyTimestamps } from "./values/timestamps.ts";

/** Names that only a listening history has. Those of exact times come first. */
const PLAY_TIMES: Alias[] = [
  ...["played at", "uts", "date uts", "listened at", "scrobbled at", "played at utc", "utc time", "time utc"],
  /^scrobble(?:time|timestamp|date|datetime)(?:utc)?$/,
];
/** Names that other files have too. lastfmstats.com puts the user's name after "Date". */
const OTHER_TIMES: Alias[] = [
  ...["ts", "end time", "unix timestamp", "unix time", "timestamp utc", "timestamp", "date time", "date text"],
  ...["fecha y hora", "fecha hora", "data e hora", "data hora", "date et heure", "data e ora", "zeitstempel"],
  ...["date", "time", "fecha", "data", "datum", /^date(?!added|released?|of|created|modified|recorded|published)./],
];
/** What else an export of scrobbles has, beside the columns that are read. */
const SCROBBLE_DETAILS =
  /^(?:unnamed)?\d*$|(?:id|url|index|user(?:name)?|loved|time|date|albumartist)$|^(?:image|streamable|attr)/;

/** What people work out from the time of a play, and add beside it. */
const TIME_PARTS = /^(?:year|quarter|month|week|day|hour|minute|weekday|dayofweek|timeofday)(?:name|num(?:ber)?)?$/;
/** Fewer rows show no pattern. */
const ENOUGH_ROWS = 10;

/** The reason for a reject that is no fault of the file. */
export const NOT_MUSIC = "not_music";

const SPOKEN_WORD = /^(?:episode|podcast|audiobook)(?:show)?(?:name|title)$|^spotifyepisodeuri$/;
/** The time in a row of lastfm-to-csv, which writes no header. */
const LAST_FM_TIME = /^\d\d [A-Z][a-z]{2} \d{4},? \d\d:\d\d$/;

const name = string("The artist, or the first of a list.", {
  required: true,
  aliases: [
    ...["master metadata album artist name", "artist text", "track artists name", "track metadata artist name"],
    ...ARTIST,
  ],
});

const artist: Field<"string"> = {
  ...name,
  read: (cell, context) => name.read?.(namesOfJsonList(cell)[0] ?? "", context),
};

export const plays = defineKeyedDataset({
  name: "plays",
  description: "One row per play of a track in a listening history.",
  needs: "the time of a play, a title and an artist",
  columns: {
    ...ORIGIN_COLUMNS,
    played_at: {
      type: "timestamp",
      description: "When it was played, in UTC. Spotify's exports give the end of a play, and Last.fm its start.",
      required: true,
      aliases: [...PLAY_TIMES, ...OTHER_TIMES],
      survey: surveyTimestamps,
      read: readTimestamp,
    } satisfies Field<"timestamp">,
    title: string("The track's title.", {
      required: true,
      aliases: ["master metadata track name", "track metadata track name", ...TITLE, "name"],
    }),
    artist,
    album: string("The album's title.", {
      aliases: [
        ...["master metadata album album name", "album text", "track album name", "track metadata release name"],
        ...["album name", "album title", "album", ...TRANSLATED.album],
      ],
    }),
    track_id: {
      ...string("Spotify's id, without the rest of its URI.", {
        aliases: ["spotify track uri", "spotify track id", "spotify id", "spotify uri", "track uri", "track id"],
      }),
      read: readTrackId,
    },
    ms_played: integer("For how many milliseconds it was played.", {
      min: 0,
      aliases: ["ms played", "played ms", "milliseconds played", "play duration milliseconds"],
    }),
  },

  fits(found, header, { cells }): boolean {
    const time = found.get("played_at") ?? "";
    if (found.has("ms_played") || hasAlias([time], PLAY_TIMES)) return true;
    // Beside a Spotify id or any other column, a bare date or time may be a release's or a track's length.
    const times = cells("played_at");
    const isSplit = header.includes("date") && header.includes("time");
    if (times.length > 0 && !isSplit && !times.some(hasTimeOfDay)) return false;
    if (isReplayed(times, cells("title"))) return true;
    const read = new Set(found.values());
    if (found.has("track_id") && !time.includes("timestamp")) return false;
    return header.every((other) => read.has(other) || SCROBBLE_DETAILS.test(other) || TIME_PARTS.test(other));
  },

  refusal(found, header): string | undefined {
    if (!found.has("played_at") || !found.has("ms_played") || indexOfAlias(header, SPOKEN_WORD) === -1)
      return undefined;
    return "it is a history of podcasts or audiobooks, and plays holds only music.\nLoad it as a table of your own with --table NAME.";
  },

  headerOf(rows): string[] | undefined {
    const scrobbles = rows.filter((row) => row.length === 4 && LAST_FM_TIME.test(row[3]));
    // The first row has no time if a track was playing during the export.
    return scrobbles.length > 0 && 2 * scrobbles.length >= rows.length
      ? ["artist", "album", "track", "date"]
      : undefined;
  },

  explainGap(filled): Fault | undefined {
    if (indexOfAlias(filled, SPOKEN_WORD) !== -1) return new Fault(NOT_MUSIC, "It is a podcast or an audiobook.");
    if (!filled.includes("attrnowplaying")) return undefined;
    return new Fault("now_playing", "It was still playing during the export, and has no time yet.");
  },
});

/** A list of tracks has each about once. A history, whatever was joined to it, has them again and again at new times. */
function isReplayed(times: string[], titles: string[]): boolean {
  const timed = new Set(times.filter(hasTimeOfDay));
  return titles.length >= ENOUGH_ROWS && timed.size > 0.7 * titles.length && new Set(titles).size < 0.8 * timed.size;
}
