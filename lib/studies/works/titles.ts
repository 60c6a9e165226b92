import { foldTitle, nameKey, sidesOf, type TitlePiece, titlePieces, uncensored } from "../../text/identity.ts";
import { isMisspeltTitle } from "./misspellings.ts";

/** A title in the forms by which it is compared. They are loosely spelt, and have no spaces. */
export interface Title {
  written: string;
  /** Without labels and versions, and strictly spelt. With the lead artist it names the song. */
  name: string;
  /** With its subtitles. */
  whole: string;
  /** Without them. */
  core: string;
  /** The same, strictly spelt, in which a misspelling is looked for. */
  words: string[];
  subtitles: string[][];
  /** Of a double A-side. */
  sides: string[];
  /** The subtitles that may be the song's other name. */
  otherNames: string[];
  isVersion: boolean;
}

/** How much a link asks to be believed. The surest links are made first. */
export enum TitleDoubt {
  Same,
  Subtitle,
  FirstSide,
  OtherSide,
  OtherName,
  Misspelt,
}

const SPELLINGS = new Map(
  [
    ...["you u ya", "your ur youre", "love luv", "the tha da", "and n", "until til till", "because cause cuz coz"],
    ...["through thru", "night nite", "tonight tonite", "oh o ooh", "mr mister", "dr doctor", "st saint", "ok okay"],
    ...["little lil", "them em", "about bout", "around round", "wantto wanna", "gointo gonna", "gotto gotta"],
    ...["1 one", "2 two to ii", "3 three iii", "4 four for iv", "5 five", "6 six", "7 seven", "8 eight", "9 nine"],
    ...["10 ten", "11 eleven", "12 twelve", "16 sixteen", "17 seventeen", "18 eighteen", "19 nineteen", "20 twenty"],
  ].flatMap((group) => group.split(" ").map((word, _, [first]) => [word, first] as const)),
);
const SMALL_WORDS = new Set(["the", "a", "an", "and"]);
/** Such a title is told from the artist's others by its subtitle alone. */
const GENERIC = /^(?:intro|outro|interlude|skit|prelude|untitled|medley|freestyle|theme|overture|finale|bonustrack)$/;
const TRAILING_VERSION =
  / (?:remix|(?:\d{4} )?remaster(?:ed)?(?: \d{4})?|radio edit|(?:live|acoustic|single|album) version)$/;
const LATIN = /[a-z]/;
const FEWEST_WORDS_OF_A_NAME = 3;

export function readTitle(written: string, lead?: () => string): Title {
  const all = withoutArtist(written, lead);
  if (all.length === 1 && !written.includes("/") && !TRAILING_VERSION.test(all[0].folded))
    return plainTitle(written, all[0]);
  const pieces = all
    .filter(({ kind }) => kind !== "label" && kind !== "version")
    .map((piece) => (piece.kind === "main" ? { ...piece, folded: piece.folded.replace(TRAILING_VERSION, "") } : piece));
  const coreText = textOf(pieces.filter(({ kind }) => kind !== "subtitle"));
  const core = looseWords(coreText).join("");
  const subtitles = pieces.filter(({ kind }) => kind === "subtitle").map(({ folded }) => looseWords(folded));
  const text = textOf(pieces);
  return {
    written,
    name: text.replaceAll(" ", ""),
    whole: subtitles.length > 0 ? looseWords(text).join("") : core,
    core,
    words: coreText.split(" "),
    subtitles,
    sides: written.includes("/") ? sidesIn(pieces) : [],
    otherNames: subtitles
      .filter((words) => words.length >= FEWEST_WORDS_OF_A_NAME || LATIN.test(words[0]) !== LATIN.test(core))
      .map((words) => words.join("")),
    isVersion: all.some(({ kind, folded }) => kind === "version" || (kind === "main" && TRAILING_VERSION.test(folded))),
  };
}

/** Two titles that are alike, and not by a misspelling, share one of these. */
export function formsOf({ whole, core, sides, subtitles }: Title): string[] {
  return [core, ...(whole === core ? [] : [whole]), ...sides, ...subtitles.map((words) => words.join(""))];
}

/** Undefined for two songs. `together` says whether one file has both. */
export function compareTitles(a: Title, b: Title, together: boolean): TitleDoubt | undefined {
  if (a.name === b.name) return TitleDoubt.Same;
  if (together && (isWithArticle(a, b) || isWithArticle(b, a))) return undefined;
  if (a.whole === b.whole) return TitleDoubt.Same;
  if (a.core === b.core) return subtitlesAgree(a, b) ? TitleDoubt.Subtitle : undefined;
  if (a.whole === b.core || b.whole === a.core) return TitleDoubt.Subtitle;
  if (a.sides.length > 0 && b.sides.length > 0) {
    if (a.sides.toSorted().join() === b.sides.toSorted().join()) return TitleDoubt.Subtitle;
  } else {
    const side = Math.max(sideNaming(a, b), sideNaming(b, a));
    if (side >= 0) return side === 0 ? TitleDoubt.FirstSide : TitleDoubt.OtherSide;
  }
  if (isOtherName(a, b, together) || isOtherName(b, a, together)) return TitleDoubt.OtherName;
  const isMisspelt = isMisspeltTitle(a.words, b.words, together) && subtitlesAgree(a, b);
  return isMisspelt || isCensored(a, b) || isCensored(b, a) ? TitleDoubt.Misspelt : undefined;
}

function plainTitle(written: string, { folded }: TitlePiece): Title {
  const [words, core] = [folded.split(" "), looseWords(folded).join("")];
  return {
    written,
    name: words.join(""),
    whole: core,
    core,
    words,
    subtitles: [],
    sides: [],
    otherNames: [],
    isVersion: false,
  };
}

/** A video's title starts with its artist, as in "Ada - Rain". */
function withoutArtist(title: string, lead?: () => string): TitlePiece[] {
  const pieces = titlePieces(title);
  const dash = pieces[1]?.kind === "subtitle" ? title.indexOf(" - ") : -1;
  return dash > 0 && nameKey(title.slice(0, dash)) === lead?.() ? titlePieces(title.slice(dash + 3)) : pieces;
}

function textOf(pieces: TitlePiece[]): string {
  return pieces.map(({ folded }) => folded).join(" ");
}

/** The last word stays, as in "Plan A", but not in "Boxer, The". */
function looseWords(folded: string): string[] {
  const words = folded.split(" ");
  const loose: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = SPELLINGS.get(words[at]) ?? words[at];
    if (at === words.length - 1 || !SMALL_WORDS.has(word)) loose.push(word);
  }
  return loose.length > 1 && words.at(-1) === "the" ? loose.slice(0, -1) : loose;
}

function sidesIn(pieces: TitlePiece[]): string[] {
  const main = pieces.filter(({ kind }) => kind === "main").map(({ text }) => text);
  const sides = sidesOf(main.join(" ")).filter((side) => /[\p{L}\p{N}]/u.test(side));
  const isMedley = sides.length > 2 || /\bmedley\b/i.test(sides.join());
  if (sides.length < 2 || isMedley || pieces.some(({ kind }) => kind === "sequel")) return [];
  return sides.map((side) => looseWords(textOf(titlePieces(side))).join(""));
}

/** Which side of a double A-side the other title names, or -1. */
function sideNaming({ sides }: Title, other: Title): number {
  return sides.findIndex((side) => side.length > 1 && (side === other.core || side === other.whole));
}

/** "One" and "The One". */
function isWithArticle({ words }: Title, other: Title): boolean {
  return words.length === 2 && other.words.length === 1 && SMALL_WORDS.has(words[0]);
}

/** Two different subtitles may well be two songs. */
function subtitlesAgree(a: Title, b: Title): boolean {
  if (a.subtitles.length + b.subtitles.length === 0) return true;
  if (GENERIC.test(a.core)) return false;
  const [fewer, more] = a.subtitles.length <= b.subtitles.length ? [a, b] : [b, a];
  return fewer.subtitles.every((own) =>
    more.subtitles.some((other) => own.join("") === other.join("") || isMisspeltTitle(own, other, false)),
  );
}

/** "Volare (Nel Blu Dipinto Di Blu)" is "Nel Blu Dipinto Di Blu", with or without "(Volare)". */
function isOtherName(a: Title, b: Title, together: boolean): boolean {
  if (b.subtitles.length === 0)
    return a.otherNames.includes(b.core) && (!together || LATIN.test(a.core) !== LATIN.test(b.core));
  const hasSubtitle = (title: Title, form: string): boolean => title.subtitles.some((words) => words.join("") === form);
  return hasSubtitle(a, b.core) && hasSubtitle(b, a.core);
}

function isCensored({ written }: Title, other: Title): boolean {
  if (!written.includes("*") || other.written.includes("*")) return false;
  const filled = uncensored(written, other.written);
  return foldTitle(filled) !== foldTitle(written) && compareTitles(readTitle(filled), other, true) !== undefined;
}
