import {
  artistKey,
  creditedArtists,
  namedParts,
  nameKey,
  sidesOf,
  type TitlePiece,
  titlePieces,
  uncensored,
} from "../../text/identity.ts";
import { foldName } from "../../text/names.ts";

export interface SongName {
  title: string;
  artist: string;
}

enum Likeness {
  None,
  /** The same but for a subtitle that one of them leaves out. */
  Close,
  Same,
}

/** The candidates that are this song, those with the very title first. */
export function matchesOf<T extends SongName>(wanted: SongName, candidates: readonly T[]): T[] {
  const byArtist = candidates.filter(({ artist }) => isCredited(wanted.artist, artist));
  return [Likeness.Same, Likeness.Close].flatMap((likeness) =>
    byArtist.filter(({ title }) => titleLikeness(wanted.title, title) === likeness),
  );
}

/** What to search for, in order: the title with the whole credit, then with each of the credit's parts. */
export function queriesFor({ title, artist }: SongName): string[] {
  const parts = namedParts(slashesApart(artist)).map((part) => asWritten(part, artist));
  const shortTitle = titlePieces(sidesOf(title)[0] || title)
    .flatMap(({ kind, text }) => (kind === "main" ? text : []))
    .join(" ")
    .trim();
  const queries = [artist, ...parts].map((credit) => `${title} ${credit}`);
  queries.push(`${shortTitle} ${parts[0] ?? artist}`);
  return queries
    .map((query) => query.replace(/\s+/g, " "))
    .filter((query, index, all) => all.findIndex((other) => foldName(other) === foldName(query)) === index);
}

/** Only the candidate's lead counts: two bands that share a guest, or "& The Band", are still two bands. */
function isCredited(credit: string, candidate: string): boolean {
  const names = [nameKey(credit), ...creditedArtists(slashesApart(credit))];
  // Genius tells namesakes apart in brackets, as in "Ada (Band)".
  return names.includes(nameKey(candidate)) || names.includes(artistKey(candidate.replace(/\s\(.*\)$/, "")));
}

function slashesApart(credit: string): string {
  return credit.replaceAll("/", " / ");
}

/** A folded name in the credit's own spelling, since a search finds "P!nk" and not "p nk". */
function asWritten(part: string, credit: string): string {
  const words = credit.split(/[\s/()[\],;]+/);
  for (let length = 1; length <= words.length; length++) {
    for (let start = 0; start + length <= words.length; start++) {
      const written = words.slice(start, start + length).join(" ");
      if (foldName(written) === part) return written;
    }
  }
  return part;
}

function titleLikeness(wanted: string, candidate: string): Likeness {
  const likeness = sideLikeness(uncensored(wanted, candidate), candidate);
  if (likeness !== Likeness.None) return likeness;
  return sideLikeness(sidesOf(wanted)[0], candidate) === Likeness.None ? Likeness.None : Likeness.Close;
}

/** Stricter than `works`: a remix or a live version is the same song, but its page may have other lyrics. */
function sideLikeness(wantedTitle: string, candidateTitle: string): Likeness {
  const [wanted, candidate] = [wantedTitle, candidateTitle].map((title) =>
    titlePieces(title).filter(({ kind }) => kind !== "label"),
  );
  if (keyOf(wanted) === keyOf(candidate)) return Likeness.Same;
  const [wantedCore, candidateCore] = [wanted, candidate].map((pieces) =>
    pieces.filter(({ kind }) => kind === "main" || kind === "sequel"),
  );
  // Two different subtitles may well be two songs.
  const bothHaveAsides = wantedCore.length < wanted.length && candidateCore.length < candidate.length;
  if (keyOf(wantedCore) !== keyOf(candidateCore) || bothHaveAsides) return Likeness.None;
  return candidate.some(({ kind }) => kind === "version") ? Likeness.None : Likeness.Close;
}

function keyOf(pieces: TitlePiece[]): string {
  return nameKey(pieces.map(({ folded }) => folded).join(" "));
}
