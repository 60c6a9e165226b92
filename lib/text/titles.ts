import { foldName } from "./names.ts";

/** "(From "Batman")", "[Live]", "- 2011 Remaster" and "feat. X" vary between catalogues. */
const QUALIFIER = /[([][^()[\]]*[)\]]|\s-\s.*|\s(?:feat|ft)\..*/gi;
const LATIN = /[a-z]/;
/** The share of letter pairs that two spellings of one title have in common, such as "Walkin'" and "Walking". */
const LEAST_LIKENESS = 0.7;
/** A search for brackets takes time with the square of a title's length, so only this much of one is compared. */
export const LONGEST_TITLE = 2000;

/**
 * Whether a page's title may name the song. In doubt it does, since "no" takes a row out of every model.
 * `glued` says that other words precede the page's title with no space between.
 */
export function isSameTitle(page: string, title: string, { glued }: { glued: boolean }): boolean {
  const [pageForms, titleForms] = [formsOf(page), formsOf(title)];
  // A romanised title and its original cannot be compared.
  if (LATIN.test(pageForms[0]) !== LATIN.test(titleForms[0]) && /\p{L}/u.test(page) && /\p{L}/u.test(title))
    return true;
  return pageForms.some((a) => titleForms.some((b) => areAlike(a, b) || (glued && squeeze(a).includes(squeeze(b)))));
}

function formsOf(text: string): string[] {
  const title = text.slice(0, LONGEST_TITLE);
  const core = foldName(title.replace(QUALIFIER, " "));
  return core === "" ? [foldName(title)] : [core, foldName(title)];
}

function areAlike(a: string, b: string): boolean {
  return (
    ` ${a} `.includes(` ${b} `) || ` ${b} `.includes(` ${a} `) || likeness(squeeze(a), squeeze(b)) >= LEAST_LIKENESS
  );
}

function squeeze(folded: string): string {
  return folded.replaceAll(" ", "");
}

/** Dice's coefficient over letter pairs. */
function likeness(a: string, b: string): number {
  const [pairsOfA, pairsOfB] = [letterPairs(a), letterPairs(b)];
  const shared = [...pairsOfA].filter((pair) => pairsOfB.has(pair)).length;
  return (2 * shared) / (pairsOfA.size + pairsOfB.size);
}

function letterPairs(text: string): Set<string> {
  const padded = ` ${text} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}
