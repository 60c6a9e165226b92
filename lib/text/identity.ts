import { Fingerprint } from "./fingerprint.ts";
import { creditParts, foldName, leadArtist, NAMES_WITH_COMMAS } from "./names.ts";

/** What a title says in brackets, after a dash or after a colon. */
export type AsideKind =
  /** Guests, the film or the release: the recording is the same. */
  | "label"
  /** A remix, a live recording and the like: the song is the same. */
  | "version"
  /** A reprise, a movement or a number: it is another song. */
  | "sequel"
  | "subtitle";

export interface TitlePiece {
  /** As it is written, without its brackets. */
  text: string;
  folded: string;
  kind: "main" | AsideKind;
}

/** What lies beyond is no name, and would only slow the patterns down. */
const LONGEST_NAME = 500;
const MOST_REMEMBERED = 20_000;

/** "(With You)" is a subtitle. */
const GUESTS = String.raw`(?:(?:feat|ft)(?:\.\s?|\s)|featuring\s|(?:duet\s)?with\s(?!(?:you|u|me|my|your|his|her|a|an|love)\b))`;
const GUESTS_IN_TITLE = new RegExp(
  String.raw`[([]${GUESTS}([^)\]]*)[)\]]|\s(?:feat\.?|ft\.|featuring)\s((?:(?!\s-\s)[^()[\]])*)`,
  "gi",
);
const REMASTERED = String.raw`(?:\d{4} )?(?:digital(?:ly)? )?remaster(?:ed)?(?: \d{4})?(?: version)?`;
const REMASTER = new RegExp(String.raw`[([]${REMASTERED}[)\]]|\s[-–—]\s${REMASTERED}$`, "gi");
/** What a title has if it has an aside or a guest. */
const MARKED_TITLE = /[^a-z0-9 ']| feat(?:uring)? /i;
/** The key of a name without any of these is just its letters. They are tried on lower case. */
const TITLE_TO_FOLD = /[^a-z0-9 ']|^[ ']|ing\b|\bpt| feat/;
const CREDIT_TO_FOLD = /[^a-z0-9 ]|^(?:the)? | (?:and|with|x|vs|ft|feat|featuring) /;
const BRACKETS = /[([【]((?:[^()[\]【】]|\([^()]*\))*)[)\]】]/;
const DASH = /\s[-–—|]\s|:\s/;
const NAMES_SOMETHING = /[\p{L}\p{N}\p{So}/]/u;
const MOVEMENT = /^\s*(?:[IVX]+|\d{1,2})\.\s/;
/** Hebrew and Arabic are written with or without their vowel marks, and Arabic letters may be drawn out. */
const VOWEL_MARKS = /[\u0591-\u05c7\u064b-\u0655\u0670]|\u0640/g;
const ACCIDENTAL = /(?<=\b[a-g])[#♯♭]/gi;

// These are tried on folded text.
const GUESTS_OR_PRODUCER = /^(?:feat|featuring|ft|prod|produced by) /;
const FILM = /^(?:from|music from|theme from|love theme from|as featured in) |\b(?:soundtrack|motion picture|ost)\b/;
const SAME_RECORDING = new RegExp(
  String.raw`^(?:${REMASTERED}|(?:\d{4} )?(?:(?:single|album|lp|radio|mono|stereo|original) (?:version|edit|mix)|mono|stereo)(?: \d{4})?` +
    "|explicit|clean|bonus(?: track)?|deluxe(?: edition)?|single|original|(?:official )?(?:music |lyrics? )?(?:video|audio)|lyrics)$",
);
const VERSION =
  /\b(?:re ?mix(?:ed)?|mix|rmx|live|unplugged|sessions?|concert|tour|performance|acoustic|demo|instrumental|karaoke|cover|version|ver|edit|edition|extended|dub|rework|remaster\w*|re ?record(?:ed|ing)|recorded|stripped|snippet|sped up|slowed|a ?c+ap+el+a|take \d+|outtake|ao vivo|en vivo|en directo|acustic[oa]|versao|versione|translation|traduccion|traducao|traduction|traduzione|ubersetzung|romanized)\b|^(?:19|20)\d\d$|ремикс|ライブ|现场|現場/;
const SEQUEL =
  /\b(?:reprise|interlude|intro|outro|prelude|skit|poem|medley|mashup|freestyle|sequel|continued)\b|^(?:no )?(?:\d{1,3}|[ivx]+)$/;
/** Such as "Day 2" or "その2". */
const NUMBERED = /(?:\D[2-9]| i{2,3})$/;
const PART =
  /(?:^| )(?:parts?|pts?|parte|partie|teil|deel|vol|volume|chapter|act|episode|часть)(?: ?(\d{1,3})| (i(?=$| and )|i?[vx]|[vx]?i{2,3}|[vx]i|one|two|three|four|five|six|seven|eight|nine|ten|deux|dos))(?:(?: and)? (?:part |pt )?(?:2|ii|two))?(?= |$)/;
const ORDINALS = [
  "i one",
  "ii two deux dos",
  "iii three",
  "iv four",
  "v five",
  "vi six",
  "vii seven",
  "viii eight",
  "ix nine",
  "x ten",
];
/** "And His Orchestra" names nobody. */
const BACKING = /^(?:his|her|their) |^(?:the )?(?:orchestra|chorus|band|friends)$/;

const GENERATION = /,\s(?=(?:jr|sr|ii|iii)\b)/gi;
const NAME_WITH_COMMAS = new RegExp(
  String.raw`\b(?:${NAMES_WITH_COMMAS.map(patternOfName).join("|")})(?!\p{L})`,
  "giu",
);
const INSIDE_NAME = /,?\s(?:&|and)\s|,/gi;

const fingerprint = new Fingerprint();

/** What two rows share when they name one song in the same way. Null without a title or without an artist. */
export function matchKey(title: string | null, artist: string | null): string | null {
  return title && artist ? `${artistKey(artist)}|${titleKey(title)}` : null;
}

/**
 * A title whatever its case, accents, punctuation, spacing, guests or remastering. Remixes and live versions keep their
 * own keys.
 */
export const titleKey = quickly(TITLE_TO_FOLD, (title) => {
  const bare = title.replace(GUESTS_IN_TITLE, " ").replace(REMASTER, " ").trim();
  return foldTitle(bare || title).replaceAll(" ", "");
});

/** The lead artist of a credit, whatever the case, accents, punctuation, spacing or a leading "The". */
export const artistKey = quickly(CREDIT_TO_FOLD, (credit) => nameKey(leadArtist(withWholeNames(credit))));

/** The keys of everyone in a credit, the lead artist first. */
export function creditedArtists(credit: string): string[] {
  return [...new Set(namedParts(withWholeNames(credit.slice(0, LONGEST_NAME))).map(nameKey))];
}

/** The folded names in a credit, without a backing band that has no name of its own. */
export function namedParts(credit: string): string[] {
  return creditParts(credit).filter((part, index) => index === 0 || !BACKING.test(part));
}

/** The key of one name, which is not cut at "and" or at a comma. */
export function nameKey(name: string): string {
  return foldSpelling(name).replace(/^the /, "").replaceAll(" ", "");
}

/** The folded words of a name. The charts have "Ke$ha" and "P!nk" where others have "Kesha" and "Pink". */
export function foldSpelling(name: string): string {
  const folded = foldName(withLetters(name));
  return (folded.replace(VOWEL_MARKS, "") || folded).normalize();
}

/** The folded words of a title, in which "Walkin'" is "Walking" and "Pt." is "Part". */
export function foldTitle(title: string): string {
  const folded = foldSpelling(title.replace(ACCIDENTAL, (sign) => (sign === "♭" ? " flat " : " sharp ")));
  const clipped = folded.includes("ing") ? folded.replace(/\b([a-z]*?[aeiouy][a-z]*in)g\b/g, "$1") : folded;
  return clipped.includes("pt") ? clipped.replace(/\bpt(?=\b|\d)/g, "part") : clipped;
}

/** The credits of the guests that a title names. */
export function guestsInTitle(title: string): string[] {
  if (!MARKED_TITLE.test(title)) return [];
  return Array.from(title.slice(0, LONGEST_NAME).matchAll(GUESTS_IN_TITLE), (match) => match[1] ?? match[2]);
}

/** A title and its asides, in their order. The number of a part becomes a sequel of its own, and Part 1 nothing. */
export function titlePieces(title: string): TitlePiece[] {
  const text = title.slice(0, LONGEST_NAME);
  const pieces = MARKED_TITLE.test(text) ? cutAtAsides(text.normalize("NFKC")) : [pieceOf(text, "main")];
  if (pieces.length === 1 && pieces[0].kind === "main" && !PART.test(pieces[0].folded)) return pieces;
  const parted = pieces.some(({ kind }) => kind === "main") ? pieces.flatMap(withPartApart) : [];
  return parted.some(({ kind }) => kind === "main") ? parted : [pieceOf(text, "main")];
}

/** The charts list a double A-side as "One/Other", and a label as "One b/w Other". */
export function sidesOf(title: string): string[] {
  return title.split(/\s[bc]\/w\s|(?<!\d)\/|\/(?!\d)/i);
}

/** The charts star out letters that others print. Each such word is filled in from the other title, if it fits. */
export function uncensored(title: string, other: string): string {
  return title.slice(0, LONGEST_NAME).replace(/[a-z]+\*[a-z*]*/gi, (word) => {
    const pattern = new RegExp(`\\b${word.replaceAll("*", "[a-z]")}\\b`, "i");
    return pattern.exec(other)?.[0] ?? word;
  });
}

/** `artist_key` of song_features. Stored rows and models hold these hashes, so they do not follow `artistKey`. */
export function artistHash(credit: string): bigint {
  return fingerprint.add(leadArtist(credit)).finish64();
}

/** `song_key` of song_features, which is equal for copies of a song. It is as fixed as `artistHash`. */
export function copyHash(title: string, credit: string): bigint {
  return fingerprint.add(foldName(credit)).add(foldName(title)).finish64();
}

function cutAtAsides(title: string): TitlePiece[] {
  const pieces: TitlePiece[] = [];
  const add = (text: string, isAside: boolean): void => {
    if (isAside ? !NAMES_SOMETHING.test(text) : text.trim() === "") return;
    if (isAside) pieces.push(...text.split(/\s\/\s|;\s/).map((aside) => pieceOf(aside)));
    else pieces.push(pieceOf(text, "main"));
  };
  let isAfterDash = false;
  const withoutGuests = title.replace(GUESTS_IN_TITLE, (guests) => (VERSION.test(foldName(guests)) ? guests : " "));
  for (const [at, stretch] of withoutGuests.split(BRACKETS).entries()) {
    if (at % 2 === 1) add(stretch, true);
    else {
      for (const [index, text] of stretch.split(DASH).entries()) {
        isAfterDash ||= index > 0 && pieces.some(({ kind }) => kind === "main");
        add(text, isAfterDash);
      }
    }
  }
  // Punctuation beside a bracket is nothing, unless it is the whole title.
  const worded = pieces.filter(({ text }) => NAMES_SOMETHING.test(text));
  return worded.some(({ kind }) => kind === "main") ? worded : pieces;
}

function pieceOf(text: string, kind?: TitlePiece["kind"]): TitlePiece {
  return {
    text,
    folded: foldTitle(text),
    kind: kind ?? (MOVEMENT.test(text) ? "sequel" : kindOfAside(foldSpelling(text))),
  };
}

function kindOfAside(aside: string): AsideKind {
  if (SAME_RECORDING.test(aside)) return "label";
  if (GUESTS_OR_PRODUCER.test(aside) || FILM.test(aside)) return VERSION.test(aside) ? "version" : "label";
  if (SEQUEL.test(aside)) return "sequel";
  if (VERSION.test(aside)) return "version";
  return NUMBERED.test(aside.replace(PART, "")) ? "sequel" : "subtitle";
}

function withPartApart(piece: TitlePiece): TitlePiece[] {
  const match = PART.exec(piece.folded);
  // The part may be the film's, and the volume the live album's.
  if (!match || (piece.kind !== "main" && FILM.test(piece.folded))) return [piece];
  if (piece.kind === "version" && match[0].includes("vol")) return [piece];
  const number = match[1] ? Number(match[1]) : ORDINALS.findIndex((names) => names.split(" ").includes(match[2])) + 1;
  const folded = piece.folded.replace(PART, "").trim();
  return [
    ...(folded === "" ? [] : [{ ...piece, folded }]),
    ...(number === 1 ? [] : [pieceOf(`part ${number || match[2]}`, "sequel")]),
  ];
}

/** Without the commas that do not part two artists, as in "Hank Williams, Jr." and "Earth, Wind & Fire". */
function withWholeNames(credit: string): string {
  return withLetters(credit)
    .replace(GENERATION, " ")
    .replace(NAME_WITH_COMMAS, (name) => name.replace(INSIDE_NAME, " "));
}

function patternOfName(name: string): string {
  const parts = name.split(/,?\s(?:&|and)\s|,\s?/).map((part) => part.replace(/[.?!]$/, ""));
  return parts.join(String.raw`(?:,?\s(?:&|and)\s|,\s?|\s)`);
}

function withLetters(name: string): string {
  return name.includes("$") || name.includes("!")
    ? name.replaceAll("$", "s").replace(/(?<=[a-z])!(?=[a-z])/gi, "i")
    : name;
}

/** A key is made for every row. Most names need no rule, and a chart or a history has the others again and again. */
function quickly(needsRules: RegExp, keyOf: (name: string) => string): (name: string) => string {
  let keys = new Map<string, string>();
  return (name) => {
    if (name.length > LONGEST_NAME) return keyOf(name.slice(0, LONGEST_NAME));
    const lower = name.toLowerCase();
    if (!needsRules.test(lower)) return lower.replace(/[ ']/g, "");
    let key = keys.get(name);
    if (key === undefined) {
      if (keys.size === MOST_REMEMBERED) keys = new Map();
      key = keyOf(name);
      keys.set(name, key);
    }
    return key;
  };
}
