import type { Alias } from "../dataset.ts";
import { EXPORTIFY } from "./exportify.ts";
import { TRANSLATED } from "./translations.ts";

/** A name without its case, accents, spacing and punctuation: "Artist Name(s)" is "artistnames". */
export function plainName(name: string): string {
  // Going through upper case also folds the Turkish dotless i.
  return name
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toUpperCase()
    .toLowerCase();
}

/** What pandas and R put after a name that both sides of a join have. */
const JOIN_SUFFIX = /(?<=.)[_.][xy]$/;

/** A header's plain names. Of `artist_x` and `artist_y`, the first stands for the `artist` that the file lacks. */
export function plainHeader(header: readonly string[]): string[] {
  const taken = new Set(header.map(plainName));
  return header.map((name) => {
    const bare = plainName(name.replace(JOIN_SUFFIX, ""));
    if (taken.has(bare)) return plainName(name);
    taken.add(bare);
    return bare;
  });
}

const plainAliases = new Map<string, string>();

/** The first of some plain names that an alias names, or -1. `whole` is the header that they are some of. */
export function indexOfAlias(plain: readonly (string | undefined)[], alias: Alias, whole = plain): number {
  if (alias instanceof RegExp) return plain.findIndex((name) => name !== undefined && alias.test(name));
  if (typeof alias !== "string") return hasAlias(whole, alias.beside) ? indexOfAlias(plain, alias.name) : -1;
  const wanted = plainAliases.get(alias) ?? plainName(alias);
  plainAliases.set(alias, wanted);
  return plain.indexOf(wanted);
}

export function hasAlias(plain: readonly (string | undefined)[], aliases: readonly Alias[]): boolean {
  return aliases.some((alias) => indexOfAlias(plain, alias) !== -1);
}

/** Spellings that several kinds share, the most specific first. */
export const TITLE: Alias[] = [
  ...["song title", "track title", "song name", "track name"],
  // Where tracks were joined with their videos, "title" is the video's.
  { name: "track", beside: ["channel", "url youtube", "youtube url", "video id"] },
  ...["title", "song"],
  // Spotify's API calls it "name", and has "track": true beside it.
  { name: "name", beside: ["is local", "available markets"] },
  ...["track", "track track name"],
  ...["name of song", "music name", "music title", "sname", "song names", "titles", "track metadata track name"],
  ...EXPORTIFY.title,
  ...TRANSLATED.title,
];

/** It may be a song's, an artist's or anything's. */
export const NAME: Alias[] = ["name", ...TRANSLATED.name];

export const ARTIST: Alias[] = [
  ...["artist name", "artist", "primary artist", "main artist", "track artist", "song artist", "primary artist name"],
  ...["artist names", "artists", "artists name", "artists names", "track artists"],
  ...["performer", "performers", "singer", "singer name", "singers", "band", "band name", "artist band"],
  ...[
    "track artists name",
    "track artist name",
    "artist text",
    "song primary artist name",
    "song artist names",
    "track metadata artists name",
  ],
  ...EXPORTIFY.artists,
  ...TRANSLATED.artist,
];

export const RELEASE: Alias[] = [
  ...["release year", "released year", "year released", "year of release", "year", "song year", "track year"],
  ...["release date", "release date components year", "song release date", "song release date components year"],
  ...["album release date", "track album release date", "track release date", "date released"],
  ...["album release year", "album year", "album date", "released", "release"],
  ...EXPORTIFY.release_year,
  ...TRANSLATED.release,
];
