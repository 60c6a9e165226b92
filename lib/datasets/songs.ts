import { hash } from "node:crypto";
import { ORIGIN_COLUMNS } from "../lake/table.ts";
import { column } from "../parquet/columns.ts";
import { removeFurniture } from "../text/furniture.ts";
import { detectLanguages } from "../text/language.ts";
import { isNotice } from "../text/notices.ts";
import { defineKeyedDataset, type Field } from "./dataset.ts";
import { artistName, count, credit, longText, name, string, year } from "./fields.ts";
import { ARTIST, hasAlias, NAME, RELEASE, TITLE } from "./header/names.ts";
import { TRANSLATED } from "./header/translations.ts";
import { doubtGenres, doubtLyrics, surveyLyrics } from "./plausibility.ts";
import { readLanguage } from "./values/languages.ts";
import { joinListedLyrics, readGenre } from "./values/lists.ts";

/** Words that people put around "lyrics" or "text" for another state of the same thing. "url" or "length" is not one. */
const STATE =
  "(?:further|clean(?:ed)?|raw|full|plain|orig(?:inal)?|(?:pre)?processed|normali[sz]ed|lemmati[sz]ed|filtered|final|song|track|genius|text|en|english)";

/** In a file with a row per line or section, such a column has either its words or its number. */
const PARTS = [
  "lyric line",
  "lyrics line",
  "line text",
  "line",
  "lines",
  "verse",
  "verses",
  "stanza",
  "verso",
  "estrofa",
];

/** The longest rap songs have about 15,000 characters. */
const MAX_SONG_CHARACTERS = 20_000;

const language: Field<"string"> = {
  ...string("The ISO 639-1 code, from the file or else detected.", {
    aliases: [
      "language",
      "lang",
      "language code",
      "lyrics language",
      "song language",
      "idiom",
      "language ft",
      "language cld3",
      ...TRANSLATED.language,
    ],
  }),
  read: readLanguage,
};

export const songs = defineKeyedDataset({
  name: "songs",
  description: "One row per song, with its lyrics.",
  needs: "lyrics",
  id: "source_id",
  columns: {
    ...ORIGIN_COLUMNS,
    song_id: column(
      "string",
      "Unique in the lake, and the same on every run. It moves to another song when the file's rows are reordered: keep work_id instead.",
    ),
    source_id: string("The file's own id for the song.", {
      aliases: ["source id", "song id", "genius id", "track id", "id", "spotify id", "track uri"],
    }),
    title: name("The song's title.", { aliases: [...TITLE, ...NAME, "songs"] }),
    artist: artistName("The artist, as the file credits them.", {
      aliases: [...ARTIST, "author", ...TRANSLATED.author, ...NAME, "alink"],
    }),
    featured_artists: {
      ...credit("The guests.", {
        aliases: [
          "featured artists name",
          "song featured artists name",
          "featured artists",
          "featured artist",
          "features",
          "featuring",
          "feat",
        ],
      }),
      // A column's count of artists is not that of the guests.
      survey: undefined,
    },
    genre: {
      ...string("The genre, in lower case.", {
        aliases: [
          ...["genre", "song genre", "track genre", "main genre", "primary genre", "music genre", "genre name"],
          ...[
            "top genre",
            "playlist genre",
            "artist genre",
            "primary tag name",
            "genre label",
            "tag",
            "genres",
            ...TRANSLATED.genre,
            "style",
            "category",
            "label",
          ],
        ],
      }),
      read: readGenre,
      doubt: doubtGenres,
    },
    year: year("The year of release.", {
      aliases: [...RELEASE, "date", ...TRANSLATED.date],
    }),
    views: count("How often the song's page was viewed.", {
      aliases: [
        "views",
        "page views",
        "view count",
        "song views",
        "genius views",
        "stats pageviews",
        "song stats pageviews",
        ...TRANSLATED.views,
      ],
    }),
    language,
    lyrics: {
      ...longText("The lyrics, without a scraper's page furniture.", {
        required: true,
        aliases: [
          ...["lyrics", "lyric", "song lyrics", "track lyrics"],
          /^(?:raw|full|plain|orig(?:inal)?)lyrics?$|^lyrics?(?:raw|full|plain|orig(?:inal)?|text|body)$/,
          new RegExp(`^${STATE}{0,3}lyrics?${STATE}{0,3}$`),
          ...TRANSLATED.lyrics,
          "text",
          ...TRANSLATED.text,
          new RegExp(`^${STATE}{0,3}text${STATE}{0,3}$`),
          "seq",
          "content",
          ...PARTS,
        ],
      }),
      survey: surveyLyrics,
      doubt: doubtLyrics,
    },
    is_song: column("boolean", "False for a notice, a page that names another title, or one longer than any song."),
  },

  fits(found, _, { cells }): boolean {
    if (!hasAlias([found.get("lyrics")], PARTS)) return true;
    const parts = cells("lyrics");
    const worded = parts.filter((cell) => /\p{L}\S* \S+ \S/u.test(cell.slice(0, 100)));
    return hasAlias([found.get("title")], TITLE) && 2 * worded.length >= parts.length;
  },

  derive(song): void {
    song.song_id = `${sourceTag(song.source ?? "")}-${song.byte_offset}`;
    if (!song.lyrics) return;
    const { lyrics, namesAnotherTitle } = removeFurniture(joinListedLyrics(song.lyrics), song.title);
    song.lyrics = lyrics.length > 0 ? lyrics : null;
    song.is_song = !namesAnotherTitle && !isLongerThanSongs(lyrics) && !isNotice(lyrics, song.title, song.artist);
  },

  async complete(rows): Promise<void> {
    const unknown = rows.filter((song) => song.language === null);
    const languages = await detectLanguages(unknown.map((song) => song.lyrics ?? new Uint8Array()));
    for (const [index, song] of unknown.entries()) song.language = languages[index];
  },
});

function isLongerThanSongs(lyrics: Uint8Array): boolean {
  return lyrics.length > MAX_SONG_CHARACTERS && new TextDecoder().decode(lyrics).length > MAX_SONG_CHARACTERS;
}

let tagged = { source: "", tag: "" };

/** Rows come source by source, so the last answer is the only one worth keeping. */
export function sourceTag(source: string): string {
  if (tagged.source !== source) tagged = { source, tag: hash("sha256", source).slice(0, 16) };
  return tagged.tag;
}
