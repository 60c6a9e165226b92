import { count, plural } from "../../figures.ts";
import { memberOf, type Needs, rowsWhere } from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import { TermPlaces } from "../../ml/sparse/term-vector.ts";
import { fitKnownWords, type KnownWords } from "../../ml/text/known-words.ts";
import { isStopWord } from "../../text/stop-words.ts";
import type { Described } from "./description.ts";
import type { Problem } from "./evaluate.ts";

/** The text that a model must know enough of. */
export const JUDGED_TEXT = "lyrics";

const FEWEST_LETTERS = 4;
/** Two languages seldom share a long word by chance, so fewer of those need to be known. */
const TELLING_SHARE = 2 / 3;

/** Undefined where no learner reads the text. */
export function knownWordsOf({ examples, rows }: Problem, needs: Needs, seed: number): KnownWords | undefined {
  if (!needs.stream && !needs.texts?.includes(JUDGED_TEXT)) return undefined;
  const inMemory = rowsWhere(examples.sample, memberOf(rows));
  return fitKnownWords(examples.features.text(JUDGED_TEXT), inMemory, new Random(seed));
}

/** Gives the reason not to score a row, or undefined if the model has evidence on its text. */
export function abstainer({ hashes, leastShare }: KnownWords): (row: Described) => string | undefined {
  const places = new TermPlaces(hashes);
  const isKnown = (term: number): boolean => places.placeOf(term) >= 0;
  const isEnough = (known: number, all: number): boolean => known >= leastShare * all && (known > 0 || !leastShare);
  return ({ text, termNames }) => {
    if (!text || !termNames) return undefined;
    const terms = text(JUDGED_TEXT).termsOf(0);
    const known = terms.reduce((sum, term) => sum + Number(isKnown(term)), 0);
    if (isEnough(known, terms.length)) return undefined;
    // Corpora often come without stop words and short ones, and a model of one still knows what a raw text is about.
    const telling = [...termNames(JUDGED_TEXT)].filter(
      ([, word]) => word.length >= FEWEST_LETTERS && !isStopWord(word),
    );
    const knownTelling = telling.filter(([hash]) => isKnown(hash)).length;
    if (knownTelling > 0 && isEnough(knownTelling, TELLING_SHARE * telling.length)) return undefined;
    return (
      `The model knows ${count(known)} of the text's ${plural(terms.length, "different word")}, too few to judge it. ` +
      "It may be in another language."
    );
  };
}
