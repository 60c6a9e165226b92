import { Fault } from "../formats/records.ts";
import { ORIGIN_COLUMNS } from "../lake/table.ts";
import { column } from "../parquet/columns.ts";
import { quoted } from "../text/shorten.ts";
import { type Alias, defineKeyedDataset, type Field } from "./dataset.ts";
import { boolean, credit, decimal, integer, name, share, string, tags, year } from "./fields.ts";
import { EXPORTIFY } from "./header/exportify.ts";
import { ARTIST, hasAlias, NAME, RELEASE, TITLE } from "./header/names.ts";
import { TRANSLATED } from "./header/translations.ts";
import { doubtOutside } from "./plausibility.ts";
import { modeOfKey, readIsrc, readKey, readMode, readTimeSignature, readTrackId, tonalKey } from "./values/audio.ts";
import { readDuration, surveyDurations } from "./values/durations.ts";

const MEASURES = [
  ...["duration_ms", "danceability", "energy", "key", "loudness", "mode", "speechiness", "acousticness"],
  ...["instrumentalness", "liveness", "valence", "tempo", "time_signature"],
];

/** Any file may have a column of such a name, so it does not show that the file is of tracks. */
const GENERIC_IDS = ["id", "song id"];

/** In iTunes's export it is the length. In a radio station's log it is the time of day. */
const TIME: Alias = {
  name: "time",
  beside: ["composer", "bit rate", "sample rate", "track number", "my rating", "date added", "added at", "camelot"],
};

/** What spreadsheets and people call a row that sums up the others. */
const SUMMARY =
  /^(?:(?:grand |sub-?)?totals?(?: (?:g[eé]n[eé]ral|geral|result|time|duration|length))?|totale(?: complessivo)?|totaal|sum|summe|somme|suma|soma|gesamt(?:ergebnis|summe)?|average|avg|mean|median|promedio|média|moyenne|mittelwert|durchschnitt|итого|合计|合計|총?합계) ?:?$/i;

/** The column's own name, its other spellings, then its translations. */
function spelled(own: keyof typeof EXPORTIFY, ...others: Alias[]): { aliases: Alias[] } {
  return { aliases: [own, `track ${own}`, ...others, ...EXPORTIFY[own]] };
}

function coded(description: string, naming: { aliases: Alias[] }, read: Field<"int">["read"]): Field<"int"> {
  return { type: "int", description, ...naming, read };
}

export const tracks = defineKeyedDataset({
  name: "tracks",
  description: "One row per Spotify track, with its audio features.",
  needs: "a title, with a Spotify id, an ISRC, a duration, an audio feature, or an artist and a popularity",
  id: "track_id",
  columns: {
    ...ORIGIN_COLUMNS,
    track_id: {
      ...string("Spotify's id, without the rest of its URI.", {
        aliases: [
          ...[
            "spotify track id",
            "spotify id",
            "track id",
            "track uri",
            "spotify uri",
            "spotify track uri",
            "track track uri",
            "track metadata track uri",
          ],
          ...EXPORTIFY.track_id,
          ...["uri", "spotify url", "track url", ...GENERIC_IDS],
        ],
      }),
      read: readTrackId,
    },
    title: name("The track's title.", { required: true, aliases: [...TITLE, ...NAME] }),
    album: string(
      "The album's title.",
      spelled(
        "album",
        "album name",
        "album title",
        "track album name",
        "spotify track album",
        "album text",
        "collection name",
        ...TRANSLATED.album,
      ),
    ),
    artist: column("string", "The first of the artists."),
    artists: {
      ...credit("All the artists.", { aliases: ["artist names", "artists", ...ARTIST] }),
      writtenIn: "credit",
    },
    genres: tags(
      "The genres, in lower case.",
      spelled(
        "genres",
        "artist genres",
        "track genre",
        "genre",
        "spotify genre",
        "top genre",
        "playlist genre",
        "music genre",
        "primary genre name",
        "genre name",
        ...TRANSLATED.genre,
      ),
    ),
    release_year: year("The year of release.", { aliases: RELEASE }),
    duration_ms: {
      ...coded(
        "The length in milliseconds.",
        spelled(
          "duration_ms",
          ...["song duration ms", "spotify track duration ms", "length ms", "duration s", "duration sec"],
          ...["duration seconds", "duration min", "duration minutes", "duration", "track duration", "song duration"],
          ...["track length", "song length", "length duration", "length", "dur"],
          /^(?:track|song)?(?:duration|length)(?:in)?(?:minms|m?s|secs?|seconds|mins?|minutes|millis(?:econds)?|mm?ss)$/,
          ...["milliseconds", "track time millis", "total time", ...TRANSLATED.duration, TIME],
        ),
        readDuration,
      ),
      survey: surveyDurations,
      doubt: doubtOutside(10_000, 3_600_000, "the lengths of tracks"),
    },
    popularity: integer("Spotify's popularity, from 0 to 100.", {
      ...spelled("popularity", "song popularity", "spotify track popularity", "spotify popularity", "track pop", "pop"),
      min: 0,
      max: 100,
    }),
    explicit: boolean(
      "Whether the lyrics are marked explicit.",
      spelled("explicit", "is explicit", "spotify track explicit", "explicit track"),
    ),
    danceability: share("How well it suits dancing, from 0 to 1.", spelled("danceability", "dance", "dnce")),
    energy: share("How intense it sounds, from 0 to 1.", spelled("energy", "nrgy")),
    key: {
      ...coded("The pitch class: 0 is C, 1 is C#, and -1 is no key.", spelled("key"), readKey),
      writtenIn: "tonal_key",
    },
    loudness: {
      ...decimal("The mean loudness in decibels.", {
        ...spelled("loudness", "loudness db", "loud db", "db"),
        min: -100,
        max: 100,
      }),
      doubt: doubtOutside(-60, 0, "decibels below full scale"),
    },
    mode: coded("1 for major, 0 for minor.", spelled("mode", "audio mode"), readMode),
    speechiness: share(
      "How much of it is speech, from 0 to 1.",
      spelled("speechiness", "spch", { name: "speech", beside: ["dance"] }),
    ),
    acousticness: share(
      "How likely it is acoustic, from 0 to 1.",
      spelled("acousticness", "acous", { name: "acoustic", beside: ["dance"] }),
    ),
    instrumentalness: share("How likely it has no vocals, from 0 to 1.", spelled("instrumentalness")),
    liveness: share("How likely it was played live, from 0 to 1.", spelled("liveness", "live")),
    valence: share(
      "How cheerful it sounds, from 0 to 1.",
      spelled("valence", "audio valence", "val", { name: "happy", beside: ["dance"] }),
    ),
    tempo: {
      ...decimal("Beats per minute.", {
        ...spelled("tempo", "tempo bpm", "bpm", "beats per minute", "beats per minute bpm"),
        min: 0,
        max: 999,
      }),
      doubt: doubtOutside(30, 300, "beats per minute"),
    },
    time_signature: coded("Beats per bar.", spelled("time_signature"), readTimeSignature),
    tonal_key: column("string", "Key and mode as a name, such as C# min."),
    credit: column("string", "The artists' cell as the file has it."),
    isrc: {
      ...string("The International Standard Recording Code, without hyphens.", {
        aliases: ["isrc", "track isrc", "isrc code", "external ids isrc", "track external ids isrc", "spotify isrc"],
      }),
      read: readIsrc,
    },
  },

  fits(found, header): boolean {
    if (isOfAlbums(found, header)) return false;
    const id = found.get("track_id");
    const measures = MEASURES.filter((measure) => found.has(measure)).length;
    // A bare "name" beside a Spotify id may be an artist's, and beside a "length" anything's.
    if (hasAlias([found.get("title")], NAME) && !found.has("artists") && !found.has("album")) {
      return measures > 1 || found.get("duration_ms") === "durationms";
    }
    // Films and books have a title and a popularity too, and "pop" may be a genre's flag.
    const isRated = found.has("artists") && found.has("popularity") && found.get("popularity") !== "pop";
    return measures > 0 || found.has("isrc") || isRated || (id !== undefined && !hasAlias([id], GENERIC_IDS));
  },

  refusal(found, header): string | undefined {
    if (!isOfAlbums(found, header)) return undefined;
    return "it looks like a list of albums, not of tracks.\nLoad it as a table of your own with --table NAME. If its rows are tracks, name their titles with --map title=NAME.";
  },

  faultOf({ title, artist, album, track_id, isrc }): Fault | undefined {
    // A spreadsheet's last row may count the names above it.
    const isNamed = [artist, album, track_id, isrc].some((name) => name !== null && /\p{L}/u.test(name));
    if (isNamed || !SUMMARY.test(title ?? "")) return undefined;
    return new Fault(
      "summary_row",
      `It is called ${quoted(title ?? "")} and has no artist, album or id, so it seems to sum up the other rows.`,
    );
  },

  derive(track): void {
    // Until its last line, tonal_key is the key's cell.
    track.mode ??= modeOfKey(track.tonal_key ?? "");
    track.artist = track.artists?.[0] ?? null;
    track.genres &&= track.genres.map((genre) => genre.toLowerCase());
    track.tonal_key = tonalKey(track.key, track.mode);
  },
});

/** Spotify's albums have a name, artists, an id and a popularity, as its tracks do. */
function isOfAlbums(found: ReadonlyMap<string, string>, header: readonly string[]): boolean {
  return (
    hasAlias([found.get("title")], NAME) &&
    hasAlias(header, ["total tracks", "album type"]) &&
    !["album", "isrc", ...MEASURES].some((name) => found.has(name))
  );
}
