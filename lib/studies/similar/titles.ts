import { InputError } from "../../errors.ts";
import type { WeightedTerm } from "../../ml/search/inverted-index.ts";
import { creditedArtists, nameKey } from "../../text/identity.ts";
import { creditParts, foldName } from "../../text/names.ts";
import { quotedSong } from "../../text/shorten.ts";
import { TERM_HASH_BITS } from "../../text/terms.ts";
import type { IndexedSong, SongIndex, SongName } from "./song-index.ts";

const GRAM = 3;
/** Beyond this, a title is told from others by its hash alone. */
const MOST_GRAMS = 40;
const SEEDS = { title: 0x811c9dc5, gram: 0x2545f491, artist: 0x5bd1e995 };
/** A matching title outweighs any artist, and an artist decides between equal titles. */
const ARTIST_WEIGHT = 0.5;

/** What the index files a title under. Stored indexes hold its hashes, so it does not follow `titleKey`. */
export function indexKey(title: string): string {
  return foldName(title).replaceAll(" ", "");
}

/** One term for the whole title, by its key. */
export function titleTerm(key: string): WeightedTerm {
  return { term: hashText(key, 0, key.length, SEEDS.title), weight: 1 };
}

/** A term for every three letters in a row of a title's key, by which a misspelt title finds the right one. */
export function spellingTerms(key: string): WeightedTerm[] {
  const marked = `^${key}$`;
  const grams: number[] = [];
  for (let at = 0; at + GRAM <= marked.length && at < MOST_GRAMS; at++) {
    grams.push(hashText(marked, at, at + GRAM, SEEDS.gram));
  }
  return weighEvenly(grams, 1);
}

export function artistTerms(artist: string): WeightedTerm[] {
  const words = foldName(artist).split(" ");
  return weighEvenly(
    words.map((word) => hashText(word, 0, word.length, SEEDS.artist)),
    ARTIST_WEIGHT,
  );
}

/** The lists are short, so a search finds repeats sooner than a Set. */
function weighEvenly(terms: number[], length: number): WeightedTerm[] {
  const distinct = terms.filter((term, at) => terms.indexOf(term) === at);
  const weight = length / Math.sqrt(distinct.length);
  return distinct.map((term) => ({ term, weight }));
}

/** FNV-1a over a slice, which makes no string for each of a lake's hundred million grams. */
function hashText(text: string, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> (32 - TERM_HASH_BITS);
}

const MOST_NAMESAKES = 50;
const MOST_LISTED = 10;

/** The one song of that name. An unknown or ambiguous name is an error that lists the nearest. */
export async function findSong(index: SongIndex, title: string, artist?: string): Promise<IndexedSong> {
  const key = indexKey(title);
  const byArtist = artist === undefined ? [] : artistTerms(artist);
  const found = await index.withTerms("titles", [titleTerm(key), ...byArtist], MOST_NAMESAKES);
  let matches = found.filter((song) => song.title !== null && indexKey(song.title) === key);
  if (artist !== undefined) {
    matches = matches.filter((song) => isCredited(artist, song.artist));
    matches = preferring(matches, (song) => nameKey(song.artist ?? "") === nameKey(artist));
  }
  matches = preferring(matches, (song) => foldName(song.title ?? "") === foldName(title));
  if (matches.length === 1) return matches[0];

  const asked = quotedSong({ title, artist: artist ?? null });
  if (matches.length > 1) {
    const advice = matches.some((song) => song.artist !== matches[0].artist)
      ? "Choose one with --artist"
      : "They have no artists to tell them apart, so give the lyrics with --text";
    throw new InputError(`More than one song is called ${asked}. ${advice}:${listSongs(matches)}`);
  }
  const nearest = await index.withTerms("titles", [...spellingTerms(key), ...byArtist], MOST_LISTED);
  const advice = nearest.length > 0 ? `The nearest are:${listSongs(nearest)}` : "To search by lyrics, use --text.";
  throw new InputError(`No song is called ${asked}. ${advice}`);
}

/** True for the whole credit, and for any one of the artists in it, with or without "The". */
export function isCredited(artist: string, credit: string | null): boolean {
  if (credit === null) return false;
  return [...[credit, ...creditParts(credit)].map(nameKey), ...creditedArtists(credit)].includes(nameKey(artist));
}

export function preferring<Song>(songs: Song[], isBetter: (song: Song) => boolean): Song[] {
  return songs.some(isBetter) ? songs.filter(isBetter) : songs;
}

export function listSongs(songs: readonly SongName[]): string {
  const lines = songs.slice(0, MOST_LISTED).map(quotedSong);
  return [...lines, ...(songs.length > MOST_LISTED ? ["and more"] : [])].map((line) => `\n  ${line}`).join("");
}
