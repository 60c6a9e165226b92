import { tracks } from "../../datasets/tracks.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { artistKey, guestsInTitle, titleKey, titlePieces } from "../../text/identity.ts";
import type { Measure, Values } from "./description.ts";

const REMIX = /\b(?:re-?mix(?:es|ed)?|mix(?:es)?|rmx|dub)\b/i;
const ACOUSTIC = /\b(?:acoustic|ac[uú]stic[oa]|unplugged|stripped|piano)\b/i;
const LIVE = /\b(?:live|en vivo|ao vivo|tour)\b/i;
const BACKING = /\b(?:karaoke|instrumentals?|a ?cap+ella)\b/i;
const REMASTER = /\bremaster/i;
const EDIT = /\b(?:edit|extended|sped up|slowed|demo)\b/i;
const INTERLUDE = /\b(?:intro|outro|interlude|skit|commentary|interview|voice memo)\b/i;
const DELUXE = /\b(?:deluxe|edition|expanded|anniversary|bonus)\b/i;
const COMPILATION = /\b(?:hits|best of|collection|essentials?|anthology)\b/i;
const SOUNDTRACK = /\b(?:soundtrack|motion picture)\b/i;

/** A title, or an album's. "Help! - Live" and "Help! (Live)" have an aside, and "Live Forever" has none. */
interface Name {
  whole: string;
  /** The key of the rest. */
  main: string;
  asides: string;
}

let latest: { title: string; album: unknown; names: [Name, Name] } | undefined;
const fingerprint = new Fingerprint();
const bits = new Int32Array(1);
const bitsAsFloat = new Float32Array(bits.buffer);

/** Their numbers only name a category, so a learner must encode them. */
export const CATEGORIES: Record<string, Measure> = {
  artist: measure(["artist"], ({ artist }) => artistCategory(artist)),
  "first guest": measure(["artists"], (track) => artistCategory(artistsOf(track)[1])),
  genre: measure(["genres"], ({ genres }) => categoryOf(Array.isArray(genres) ? genres[0] : undefined)),
};

/**
 * What a track's own row says of it, by the names that explanations give. Its file and its place there are left out:
 * a playlist is often chosen, or ordered, by popularity.
 */
export const METADATA: Record<string, Measure> = {
  ...CATEGORIES,
  guests: measure(["artists", "title"], (track) =>
    Math.max(artistsOf(track).length - 1, guestsInTitle(String(track.title ?? "")).length),
  ),
  explicit: measure(["explicit"], ({ explicit }) => Number(explicit ?? Number.NaN)),
  remix: marked(REMIX),
  acoustic: marked(ACOUSTIC),
  live: marked(LIVE),
  "backing track": marked(BACKING),
  remaster: marked(REMASTER),
  soundtrack: marked(SOUNDTRACK),
  edit: flag((title) => EDIT.test(title.asides)),
  interlude: flag((title) => INTERLUDE.test(title.whole)),
  subtitle: flag((title) => title.asides !== ""),
  deluxe: flag((_, album) => DELUXE.test(album.whole)),
  compilation: flag((_, album) => COMPILATION.test(album.whole)),
  "title track": flag((title, album) => title.main === album.main),
};

function measure(columns: readonly (keyof typeof tracks.columns)[], of: Measure["of"]): Measure {
  return { table: tracks, columns, of };
}

function flag(holds: (title: Name, album: Name) => boolean): Measure {
  return measure(["title", "album"], ({ title, album }) => {
    if (typeof title !== "string") return Number.NaN;
    // Every flag of a row is read in turn.
    if (latest?.title !== title || latest.album !== album)
      latest = { title, album, names: [nameOf(title), nameOf(String(album ?? ""))] };
    return Number(holds(...latest.names));
  });
}

/** A word for it among the title's asides, or anywhere in the album's name. */
function marked(words: RegExp): Measure {
  return flag((title, album) => words.test(title.asides) || words.test(album.whole));
}

function nameOf(whole: string): Name {
  const pieces = titlePieces(whole);
  const join = (isMain: boolean): string =>
    pieces.flatMap(({ kind, text }) => ((kind === "main") === isMain ? [text] : [])).join(" ");
  return { whole, main: titleKey(join(true)), asides: join(false) };
}

function artistsOf({ artists }: Values): string[] {
  return Array.isArray(artists) ? artists : [];
}

function artistCategory(name: unknown): number {
  return categoryOf(typeof name === "string" ? artistKey(name) : undefined);
}

/** Thirty bits of a hash, read as a float: a column holds no more, and these are never NaN. */
export function categoryOf(name: string | undefined): number {
  if (name === undefined) return Number.NaN;
  bits[0] = fingerprint.add(name).finish()[0] >>> 2;
  return bitsAsFloat[0];
}
