import { lexiconHashes } from "../../text/lexicon.ts";
import rhymes from "../../text/rhymes.bin";
import unrhymed from "../../text/unrhymed.bin";
import { wordHash } from "../../text/word-hash.ts";

/** In other scripts one character is a syllable or a word, and a number is never misspelt. */
const SPELT_WORD = /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]+$/u;
const ROMAN_NUMERAL = /^[ivxl]+$/;
export const SHORTEST_MISSPELT_NAME = 5;
const SHORTEST_WORD = 3;
/** Two songs of one artist hardly agree in all but one of this many letters. */
const LONG_TITLE = 20;
/** Where the dictionary cannot tell a mistake from another word. */
const SHORTEST_DOUBTFUL_WORD = 5;

let dictionary: Set<number> | undefined;

/**
 * Whether two titles differ by one slip in one word. "Night" is no slip for "Light", as both are words. A file spells a
 * song in one way, so two titles that are `together` in one are more likely two songs.
 */
export function isMisspeltTitle(a: readonly string[], b: readonly string[], together: boolean): boolean {
  const [shorter, longer] = differingWords(a, b) ?? [];
  if (shorter === undefined || longer === undefined) return false;
  const known = Number(isWord(shorter)) + Number(isWord(longer));
  const isLongWord = longer.length >= SHORTEST_DOUBTFUL_WORD;
  if (known === 1) return isLongWord || (!together && (longer.length > SHORTEST_WORD || a.length > 2));
  if (together) return false;
  if (known === 2) {
    const isDoubled = isLongWord && a.length > 1 && withoutDoubles(longer) === withoutDoubles(shorter);
    const isInLongTitle = isLongWord && shorter[0] === longer[0] && a.join("").length >= LONG_TITLE;
    return isDoubled || isInLongTitle || (a.length > 2 && longer === `${shorter}s`);
  }
  // "Hermano" and "Hermana".
  return isLongWord && (shorter.length < longer.length || shorter.at(-1) === longer.at(-1));
}

/** The same for two artists. The dictionary has most surnames, and "Ryan" is not "Bryan". */
export function isMisspeltArtist(a: readonly string[], b: readonly string[], together: boolean): boolean {
  const [shorter, longer] = differingWords(a, b) ?? [];
  if (shorter === undefined || longer === undefined || shorter[0] !== longer[0]) return false;
  const known = Number(isWord(shorter)) + Number(isWord(longer));
  // "Maria" and "Marie", "Robert" and "Roberta".
  const isOtherFirstName = a.length > 1 && a[0] !== b[0] && shorter.startsWith(longer.slice(0, -1));
  if (longer.length < SHORTEST_DOUBTFUL_WORD || (known === 2 && isOtherFirstName)) return false;
  return known === 1 || (!together && (a.length > 1 || longer.length > SHORTEST_DOUBTFUL_WORD + 1));
}

/** Folding has made "dancin" of "dancing", and nothing of "dancnig". */
export function withFinalG(word: string): string {
  return word.endsWith("in") ? `${word}g` : word;
}

/** The only two words that differ, the shorter first, if one edit turns one into the other. */
function differingWords(a: readonly string[], b: readonly string[]): string[] | undefined {
  if (a.length !== b.length) return undefined;
  const at = a.findIndex((word, index) => word !== b[index]);
  if (at === -1 || a.some((word, index) => index > at && word !== b[index])) return undefined;
  if (Math.max(a.join("").length, b.join("").length) < SHORTEST_MISSPELT_NAME) return undefined;
  const words = [[a[at], b[at]], [a[at], b[at]].map(withFinalG)]
    .map((pair) => pair.sort((first, second) => first.length - second.length))
    .find(([shorter, longer]) => longer.length >= SHORTEST_WORD && isOneEdit(shorter, longer));
  return words?.every((word) => SPELT_WORD.test(word) && !ROMAN_NUMERAL.test(word)) ? words : undefined;
}

function withoutDoubles(word: string): string {
  return word.replace(/(.)\1/g, "$1");
}

/** One letter added or changed, or two neighbours swapped. */
function isOneEdit(shorter: string, longer: string): boolean {
  let at = 0;
  while (at < shorter.length && shorter[at] === longer[at]) at++;
  if (shorter.length !== longer.length) return shorter.slice(at) === longer.slice(at + 1);
  const isSwap = shorter[at] === longer[at + 1] && shorter[at + 1] === longer[at];
  const rest = at + (isSwap ? 2 : 1);
  return shorter.slice(rest) === longer.slice(rest);
}

/** The words of the pronouncing dictionary. Folding has taken the apostrophes out of "don't" and "it's". */
function isWord(word: string): boolean {
  dictionary ??= new Set([rhymes, unrhymed].flatMap((packed) => lexiconHashes(Buffer.from(packed, "base64"))));
  const forms = [word, word.replace(/(?<=n)t$|(?:s|re|ve|ll|d)$/, "'$&"), withFinalG(word)];
  return forms.some((form) => dictionary?.has(wordHash(form)));
}
