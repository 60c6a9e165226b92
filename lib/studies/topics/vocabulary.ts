import type { SparseRow } from "../../ml/sparse/linear-model.ts";
import { countIn, TermPlaces, type TermVector } from "../../ml/sparse/term-vector.ts";
import { DAMPED_COUNTS } from "../../ml/sparse/tf-idf.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { termHash } from "../../text/terms.ts";
import type { Sample } from "../sample.ts";

const MOST_WORDS = 5000;
const LEAST_SHARE = 0.02;
const MOST_SHARE = 0.8;
const LEAST_SONGS = 2;
const SHORTEST_WORD = 3;
/** Brings the typical inverse document frequency to about 1, which the priors assume. */
const WEIGHT_SCALE = 0.5;

/** The lemmas that topics are made of. It finds them in term vectors, so only a sample's lyrics are ever read. */
export interface Vocabulary {
  lemmas: string[];
  /** What one use of each lemma counts for. Unweighted, "know" and "love" would lead nearly every topic. */
  weights: Float32Array;
  /** The hash of each word that is a form of a lemma, and that lemma's place. */
  forms: Uint32Array;
  lemmaOfForm: Uint32Array;
}

export async function chooseVocabulary({ words, texts }: Sample): Promise<Vocabulary> {
  // The dictionary is slow to load, and neither checking settings nor folding songs in needs it.
  const { lemmaOf } = await import("../../text/lemmas.ts");
  const tallies = new Map<string, { lemma: string; forms: string[]; songs: number; lastSong: number }>();
  const tallyOfWord = words.map((word) => {
    const lemma = lemmaOf(word);
    if (lemma.length < SHORTEST_WORD || !/\p{L}/u.test(lemma) || isStopWord(lemma)) return undefined;
    if (isStopWord(word.replace(/'s$/, ""))) return undefined;
    const tally = tallies.get(lemma) ?? { lemma, forms: [], songs: 0, lastSong: -1 };
    tallies.set(lemma, tally);
    tally.forms.push(word);
    return tally;
  });
  for (const [song, text] of texts.entries()) {
    for (const word of text) {
      const tally = tallyOfWord[word];
      if (!tally || tally.lastSong === song) continue;
      tally.songs++;
      tally.lastSong = song;
    }
  }
  const kept = [...tallies.values()]
    .filter(({ songs }) => songs >= Math.max(LEAST_SONGS, LEAST_SHARE * texts.length))
    .filter(({ songs }) => songs <= MOST_SHARE * texts.length)
    .sort((a, b) => b.songs - a.songs)
    .slice(0, MOST_WORDS);
  return {
    lemmas: kept.map(({ lemma }) => lemma),
    weights: Float32Array.from(kept, ({ songs }) => WEIGHT_SCALE * Math.log(texts.length / songs)),
    forms: Uint32Array.from(kept.flatMap(({ forms }) => forms.map(termHash))),
    lemmaOfForm: Uint32Array.from(kept.flatMap(({ forms }, place) => forms.map(() => place))),
  };
}

/** Turns songs into documents over a vocabulary. */
export class LemmaCounter {
  private readonly places: TermPlaces;
  /** Shifted by one. A word that is no form comes first, and has a spare lemma after the last. */
  private readonly lemmaOfForm: Uint32Array;
  /** All zero between calls. */
  private readonly counts: Uint32Array;
  private readonly columns: Uint32Array;
  private readonly values: Float32Array;

  constructor(private readonly vocabulary: Vocabulary) {
    const { forms, lemmas, lemmaOfForm } = vocabulary;
    this.places = new TermPlaces(forms);
    this.lemmaOfForm = Uint32Array.from([lemmas.length, ...lemmaOfForm]);
    this.counts = new Uint32Array(lemmas.length + 1);
    this.columns = new Uint32Array(lemmas.length + 1);
    this.values = new Float32Array(lemmas.length);
  }

  /** The document is valid until the next call. */
  documentOf(terms: TermVector): SparseRow {
    const { places, lemmaOfForm, counts, columns, values } = this;
    let length = 0;
    // The spare lemma counts as seen, so the loop needs no branch to pass over it.
    counts[lemmaOfForm[0]] = 1;
    for (let at = 0; at < terms.length; at++) {
      const lemma = lemmaOfForm[places.placeOf(terms[at]) + 1];
      columns[length] = lemma;
      length += (counts[lemma] - 1) >>> 31;
      counts[lemma] += countIn(terms[at]);
    }
    for (let at = 0; at < length; at++) {
      // A chorus sung six times is not six times the evidence.
      const count = Math.min(counts[columns[at]], DAMPED_COUNTS.length - 1);
      values[at] = DAMPED_COUNTS[count] * this.vocabulary.weights[columns[at]];
      counts[columns[at]] = 0;
    }
    return { columns: columns.subarray(0, length), values: values.subarray(0, length) };
  }
}
