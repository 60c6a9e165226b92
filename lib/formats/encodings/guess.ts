import iconv from "iconv-lite";
import { type Alphabet, CANDIDATES, type Candidate, WINDOWS_1252 } from "./alphabets.ts";
import type { Encoding } from "./names.ts";

/** One encoding, if the words settle it. Otherwise those that they may be in, the likeliest first, or none. */
export type Guess = { encoding: Encoding } | { possible: Encoding[] };

/** Some words as one encoding reads them. A cost is the negative logarithm of a likelihood. */
interface Reading {
  candidate: Candidate;
  words: string[];
  costs: number[];
  total: number;
  /** The share of the characters outside ASCII that the language does not use. */
  strange: number;
}

const COST = {
  ascii: 3,
  apostrophe: 0.5,
  punctuation: 2,
  symbol: 6,
  commonCharacter: 8.5,
  strange: 12,
  invalid: 18,
  /** Two scripts in one word, a capital after a small letter, or a symbol among letters. */
  misplaced: 5,
  secondAccent: 1.5,
  capital: 0.7,
  rareEncoding: 4,
};
/** How much better another encoding must read the words to put Windows-1252 in doubt, and to be taken. */
const TO_DOUBT = { total: 5, perWord: 0.75 };
const TO_TAKE = { total: 9, perWord: 1.5 };
/** How much better the best must read them than any that reads them otherwise. */
const LEAD = 4;
const MOST_STRANGE = 0.15;
/** An alphabet's last letter is about e to this power times rarer than its first. */
const FALL = 3.5;
/** The share of Chinese, Japanese or Korean text that the listed characters make up. */
const LISTED_SHARE = 0.55;

const PUNCTUATION = "‘“”„…–—«»¿¡\u00a0´";
const SYMBOLS = "°©®™·•€£¥§ºª½¼¾²³×№†\u00ad\u3000！？（）：；・～『』《》";
const LETTER = /[\p{L}\p{M}]/u;
/** Western languages put a grave accent before a consonant or at a word's end. Czech and Croatian letters fall anywhere. */
const UNLIKE_WESTERN = /[èìò][aeiou]|^è[a-z]/gi;

/** Tells the encoding of some distinct words that are not UTF-8, by the letters that each encoding makes of them. */
export function guessEncoding(words: Buffer[]): Guess {
  const western = read(WINDOWS_1252, words);
  const isLatin = !hasLongRuns(western);
  const readings = CANDIDATES.filter(({ alphabets }) => isLatin || alphabets[0].script !== "latin")
    .map((candidate) => read(candidate, words))
    .sort((a, b) => a.total - b.total);
  const better = readings.filter((reading) => reading.strange <= MOST_STRANGE && beats(reading, western, TO_DOUBT));
  const [best] = better;
  if (!best) return isLatin ? { encoding: "windows-1252" } : { possible: [] };
  const rivals = readings.filter(
    (reading) => reading.total - best.total < LEAD && differences(reading, best).length > 0,
  );
  if (rivals.length === 0 && beats(best, western, TO_TAKE)) return { encoding: best.candidate.encoding };
  return { possible: [best, ...rivals].map(({ candidate }) => candidate.encoding) };
}

function beats(reading: Reading, western: Reading, least: { total: number; perWord: number }): boolean {
  // Words that both read alike say which language it is, but only the others can show Windows-1252 to be wrong.
  const differing = differences(reading, western);
  const gain = differing.reduce((sum, word) => sum + western.costs[word] - reading.costs[word], 0);
  return Math.min(gain, western.total - reading.total) > least.total && gain > least.perWord * differing.length;
}

function differences(one: Reading, another: Reading): number[] {
  return [...one.words.keys()].filter((word) => one.words[word] !== another.words[word]);
}

/** Such words are of another script, in whichever encoding. */
function hasLongRuns({ words }: Reading): boolean {
  return words.filter((word) => /[^\0-\x7f]{4}/.test(word)).length * 2 > words.length;
}

function read(candidate: Candidate, bytes: Buffer[]): Reading {
  const words = bytes.map((word) => iconv.decode(word, candidate.encoding));
  const characters = words.join("").replace(/[\0-\x7f]/g, "").length;
  const readings = candidate.alphabets.map((alphabet) => {
    const model = new LanguageModel(candidate, alphabet);
    const costs = words.map((word) => model.costOf(word));
    const total = costs.reduce((sum, cost) => sum + cost, candidate.isRare ? COST.rareEncoding : 0);
    return { candidate, words, costs, total, strange: model.strange / Math.max(1, characters) };
  });
  return readings.reduce((best, reading) => (reading.total < best.total ? reading : best));
}

class LanguageModel {
  /** How many characters it has met that the language does not use. */
  strange = 0;
  private readonly known = new Map<string, number>();

  constructor(
    private readonly candidate: Candidate,
    private readonly alphabet: Alphabet,
  ) {
    const letters = [...alphabet.letters];
    const weights = letters.map((_, rank) => Math.exp((-FALL * rank) / Math.max(letters.length, 2 * FALL)));
    const whole = weights.reduce((sum, weight) => sum + weight) / (alphabet.script === "cjk" ? LISTED_SHARE : 1);
    for (const [rank, letter] of letters.entries()) this.known.set(letter, Math.log(whole / weights[rank]));
  }

  costOf(word: string): number {
    let cost = this.candidate === WINDOWS_1252 ? (word.match(UNLIKE_WESTERN)?.length ?? 0) * COST.misplaced : 0;
    for (let at = 0; at < word.length; at++) {
      const [before = " ", character, after = " "] = [word[at - 1], word[at], word[at + 1]];
      cost += isAscii(character)
        ? COST.ascii
        : this.characterCost(character) + this.placeCost(before, character, after);
    }
    return cost;
  }

  private characterCost(character: string): number {
    const cost = this.known.get(character) ?? this.known.get(character.toLowerCase()) ?? this.unlistedCost(character);
    this.known.set(character, cost);
    if (cost >= COST.strange) this.strange++;
    return cost;
  }

  private unlistedCost(character: string): number {
    const { encoding, commonLeads } = this.candidate;
    if (character === "\ufffd") return COST.invalid;
    if (character === "’") return COST.apostrophe;
    if (PUNCTUATION.includes(character)) return COST.punctuation;
    if (SYMBOLS.includes(character)) return COST.symbol;
    if (!commonLeads) return COST.strange;
    const [lead] = iconv.encode(character, encoding);
    return lead >= commonLeads[0] && lead <= commonLeads[1] ? COST.commonCharacter : COST.strange;
  }

  private placeCost(before: string, character: string, after: string): number {
    const { script } = this.alphabet;
    if (!LETTER.test(character)) {
      const isInWord = LETTER.test(before) && (LETTER.test(after) || "¿¡".includes(character));
      return script !== "cjk" && isInWord && !"’‘´…–—\u00a0".includes(character) ? COST.misplaced : 0;
    }
    let cost = 0;
    if (character !== character.toLowerCase()) cost += before !== before.toUpperCase() ? COST.misplaced : COST.capital;
    else if (after !== after.toLowerCase() && isAscii(after) && character !== character.toUpperCase())
      cost += COST.misplaced;
    if (script === "latin") return cost + (!isAscii(before) && LETTER.test(before) ? COST.secondAccent : 0);
    const latinNeighbours = [before, after].filter((neighbour) => isAscii(neighbour) && LETTER.test(neighbour));
    return cost + latinNeighbours.length * COST.misplaced;
  }
}

function isAscii(character: string): boolean {
  return character < "\x80";
}
