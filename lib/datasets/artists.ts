import { ORIGIN_COLUMNS } from "../lake/table.ts";
import { defineDataset } from "./dataset.ts";
import { name, string, tags } from "./fields.ts";
import { ARTIST, hasAlias, NAME, TITLE } from "./header/names.ts";
import { TRANSLATED } from "./header/translations.ts";

export const artists = defineDataset({
  name: "artists",
  description: "One row per artist.",
  needs: "a name, with a country or tags and no title",
  id: "source_id",
  columns: {
    ...ORIGIN_COLUMNS,
    source_id: string("The file's own id for the artist.", {
      aliases: ["source id", "mbid", "artist mbid", "musicbrainz id", "artist id", "gid", "spotify id", "id"],
    }),
    name: name("The artist's name.", { required: true, aliases: ["artist mb", ...ARTIST, ...NAME, "artist lastfm"] }),
    country: name("The country, as the file spells it.", {
      aliases: [
        ...["country mb", "country", "artist country", "country name", "country of origin", "country code"],
        ...["nationality", "origin", "area", "country lastfm", ...TRANSLATED.country],
      ],
    }),
    tags: tags("The tags, in the file's order.", {
      aliases: [
        "tags mb",
        "tags",
        "artist tags",
        "tag list",
        "artist genres",
        "genres",
        "tags lastfm",
        ...TRANSLATED.tags,
      ],
    }),
  },

  fits: (found, header) => (found.has("country") || found.has("tags")) && !hasAlias(header, TITLE),
});
