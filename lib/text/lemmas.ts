import lemmatizer from "wink-lemmatizer";

/** Words that are spelled like a form of another, and in songs are as often a word or a name of their own. */
const OWN_WORDS = new Set(
  `bit born bore borne bound dove drunk ground lay left lit rent rose saw shot smelt spoke stove wound
  amazing bed boring building ceiling darling evening morning united tired wedding
  blues clothes glasses goods jeans news panties pants riches shorts sunglasses thanks
  james kansas mars texas vegas`.split(/\s+/),
);
/** The library also knows the plurals of Latin and Italian, and would read "dive" as "diva" and "cola" as "colon". */
const PLURAL = /(?:s|men|children|feet|teeth|mice|geese)$/;
const UNINFLECTED = /(?:ss|eed)$|^un(?:spoken|broken|known|seen|told|said|written)$/;
const SHORT_SYLLABLE = /[^aeiou][aeiou][^aeiouwxy]$/;
/** After any other letter, the e of "-es" belongs to the word: "dimes" is not "dim". */
const TAKES_ES = /(?:[sxzo]|[cs]h)$/;

/** The dictionary form of an English word in lower case, judged without its sentence: "lovin" and "loves" are "love". */
export function lemmaOf(word: string): string {
  const plain = withFinalG(word.replace(/'s$/, ""));
  if (OWN_WORDS.has(plain) || UNINFLECTED.test(plain)) return plain;
  const verb = verbOf(plain);
  const stem = verb === plain && PLURAL.test(plain) ? lemmatizer.noun(plain) : verb;
  return plain === `${stem}es` && !TAKES_ES.test(stem) ? `${stem}e` : stem;
}

function verbOf(word: string): string {
  const stem = lemmatizer.verb(word);
  // The library reads "hoping" as "hop", which would have doubled its last letter.
  const lostE = SHORT_SYLLABLE.test(stem) && (word === `${stem}ing` || word === `${stem}ed`);
  return lostE && isVerb(`${stem}e`) ? `${stem}e` : stem;
}

function withFinalG(word: string): string {
  const full = `${word}g`;
  return word.endsWith("in") && !isKnown(word) && (isKnown(full) || verbOf(full) !== full) ? full : word;
}

/** The library has no look-up, but it takes an ending off only to reach a word of its dictionary. */
function isVerb(word: string): boolean {
  return lemmatizer.verb(`${word}s`) === word;
}

function isKnown(word: string): boolean {
  return isVerb(word) || lemmatizer.noun(`${word}s`) === word;
}
