import { artistKey, creditedArtists, foldSpelling, guestsInTitle, namedParts, nameKey } from "../../text/identity.ts";
import { isMisspeltArtist } from "./misspellings.ts";

export interface Credit {
  lead: string;
  /** The same, unless the lead can be cut further, as "Ada/Bo" can. */
  first: string;
  /** The keys of everyone in it, the lead first. */
  names: string[];
  /** The words of the names before any guest. */
  words: string[];
  /** The same, name by name. */
  parts: string[][];
}

/** How much a link asks to be believed. */
export enum CreditDoubt {
  SameLead,
  Partial,
  SameWords,
  Misspelt,
}

const MOST_NAMES = 12;
const MOST_REMEMBERED = 50_000;
const LONGEST_CREDIT = 500;
/** Where `creditedArtists` does not cut, since "AC/DC" is one name. Here both readings can be kept. */
const TIGHT_JOINER =
  /(?<=[^/]{3})\/(?=[^/]{3})|[;、，×]|,(?=\D)|\s(?:feat|ft)\.(?=\S)|\s(?:starring|presents|pres\.|introducing)\s/gi;
const BRACKETS = /\s*[([（]([^()[\]（）]*)[)\]）]/;
const GUESTS = /\s[([]?(?:feat|ft|featuring)\b.*/i;
const JOINING_WORDS = new Set(["the", "and", "n", "with", "x", "y", "e", "et", "und", "и", "his", "her", "their"]);
/** A word that makes a name someone else's. */
const OTHER_ARTIST = /^(?:jr|junior|sr|ii|iii|iv|\d+|tribute|karaoke|covers?|style|kids|sons?|not|fake)$/;
const PLAIN_CREDIT = /^[a-z0-9]+(?: (?!starring |presents |introducing |feat\b|featuring\b|ft\b)[a-z0-9]+)*$/i;
const LATIN = /[a-z]/i;

let remembered = new Map<string, Credit>();

/** With the guests that the title names. */
export function readCredit(written: string, title: string): Credit {
  let credit = remembered.get(written);
  if (!credit) {
    if (remembered.size === MOST_REMEMBERED) remembered = new Map();
    credit = plainCredit(written) ?? creditOf(written.slice(0, LONGEST_CREDIT));
    remembered.set(written, credit);
  }
  const named = guestsInTitle(title);
  const guests = named.length > 0 ? named.flatMap(creditedArtists) : named;
  return guests.length > 0
    ? { ...credit, names: [...new Set([...credit.names, ...guests])].slice(0, MOST_NAMES) }
    : credit;
}

/** Two credits that are alike share one of these. One slip leaves a name's start or its end as it was. */
export function tokensOf({ lead, names, words }: Credit): string[] {
  return [...names, ...words, words.join(""), `${lead.slice(0, 3)}<`, `${lead[0]}>${lead.slice(-2)}`];
}

/** Undefined for two artists. A guest that both have does not make them one. */
export function compareCredits(a: Credit, b: Credit, together: boolean): CreditDoubt | undefined {
  if (a.lead === b.lead) return CreditDoubt.SameLead;
  const isReordered = a.names.includes(b.first) && b.names.includes(a.first);
  if (isReordered || isPartOf(a, b) || isPartOf(b, a)) return CreditDoubt.Partial;
  if (a.words.join("") === b.words.join("") || isWithin(a, b) || isWithin(b, a)) return CreditDoubt.SameWords;
  return isMisspeltArtist(a.parts[0], b.parts[0], together) ? CreditDoubt.Misspelt : undefined;
}

/** A guest on "Ada feat. Bo" may have another song of that title, as "Bo feat. Cy". */
function isPartOf({ names }: Credit, other: Credit): boolean {
  return names.every((name) => other.names.includes(name));
}

/** "Hall & Oates" in "Daryl Hall John Oates". One word is too little: Prince is not Prince Royce. */
function isWithin({ words, parts }: Credit, other: Credit): boolean {
  const isInOrder = (part: string[], longer: string[]): boolean =>
    part.every((word, at) => longer.indexOf(word) > (at === 0 ? -1 : longer.indexOf(part[at - 1])));
  return (
    parts.every((part) => other.parts.some((longer) => isInOrder(part, longer))) &&
    new Set(parts.flat()).size > 1 &&
    !other.words.some((word) => OTHER_ARTIST.test(word) && !words.includes(word))
  );
}

/** Most credits are one name, which needs none of the rules. */
function plainCredit(written: string): Credit | undefined {
  if (written.length > LONGEST_CREDIT || !PLAIN_CREDIT.test(written)) return undefined;
  const words = written.toLowerCase().split(" ");
  const lead = artistKey(written);
  if (lead !== words.join("") || words.some((word) => JOINING_WORDS.has(word))) return undefined;
  return { lead, first: lead, names: [lead], words, parts: [words] };
}

function creditOf(written: string): Credit {
  const lead = artistKey(written);
  const tight = creditedArtists(written.replace(TIGHT_JOINER, " & "));
  const names = [lead, ...creditedArtists(written), ...tight];
  // "Ada (UK)" is one of several Adas, and "Ada (에이다)" is in two scripts.
  const [, aside] = BRACKETS.exec(written) ?? [];
  const bare = written.replace(BRACKETS, "");
  if (aside && bare) names.push(artistKey(bare), ...(LATIN.test(aside) === LATIN.test(bare) ? [] : [nameKey(aside)]));
  const leads = written.replace(GUESTS, "");
  const parts = namedParts(leads.replace(TIGHT_JOINER, " & ")).map(foldSpelling);
  return {
    lead,
    first: tight[0] ?? lead,
    names: [...new Set(names)].slice(0, MOST_NAMES),
    words: wordsOf(foldSpelling(leads)),
    parts: parts.length > 0 ? parts.map(wordsOf) : [[lead]],
  };
}

function wordsOf(folded: string): string[] {
  const words = folded.split(" ");
  const named = words.filter((word, at) => !JOINING_WORDS.has(word) || at === words.length - 1);
  return named.length > 0 ? named : words;
}
