import { asBuffer } from "../bytes.ts";
import { isRomanised, languageByCommonWords } from "./language-words.ts";

/** The detector reads about 350 bytes, so it gets a little from each part: many songs open in another language. */
const EXCERPTS = 3;
const EXCERPT_CHARACTERS = 120;
const SAMPLED_BYTES = 6000;
/** As a share of a language's usual score. Lyrics score below the prose that the detector's own 0.75 was set for. */
const LEAST_SCORE = 0.6;
/** Romanised lyrics come near some language's score by chance. They have no accents, but for those of long vowels. */
const LEAST_SCORE_UNACCENTED = 0.78;
const ACCENTED = /(?![a-zāīūēō])\p{L}/iu;
const SECTION_HEADER = /\[[^\]\n]{0,200}\]/g;

/**
 * The ISO 639-1 code of each text, or null where there is too little to tell. Common words settle most lyrics in
 * microseconds. The n-gram detector, which knows 60 languages, is loaded only for the rest.
 */
export async function detectLanguages(texts: Uint8Array[]): Promise<(string | null)[]> {
  const quick = texts.map(languageByCommonWords);
  if (quick.every((language) => language !== undefined)) return quick;
  const { eld } = await import("eld/extrasmall");
  return quick.map((language, index) => {
    if (language) return language;
    if (isRomanised(texts[index].subarray(0, SAMPLED_BYTES))) return null;
    const excerpts = excerptsOf(texts[index]);
    // The package's types leave out the threshold that its code takes.
    const result: { language: string; isReliable(leastScore: number): boolean } = eld.detect(excerpts);
    const mayBeRomanised = result.language !== "en" && !ACCENTED.test(excerpts);
    return result.isReliable(mayBeRomanised ? LEAST_SCORE_UNACCENTED : LEAST_SCORE) ? result.language : null;
  });
}

function excerptsOf(lyrics: Uint8Array): string {
  const text = asBuffer(lyrics).toString("utf8", 0, SAMPLED_BYTES).replace(SECTION_HEADER, " ");
  if (text.length <= EXCERPTS * EXCERPT_CHARACTERS) return text;
  // The middle first, since a script of several bytes a letter fills the detector with one excerpt.
  return Array.from({ length: EXCERPTS }, (_, part) => {
    const start = Math.floor((text.length * ((part + 1) % EXCERPTS)) / EXCERPTS);
    return text.slice(start, start + EXCERPT_CHARACTERS);
  }).join(" ");
}
