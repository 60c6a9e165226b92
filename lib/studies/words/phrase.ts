import { UsageError } from "../../errors.ts";
import { NAME_LENGTH, shorten } from "../../text/shorten.ts";
import { spacedOut } from "../../text/unspaced.ts";
import { wordsByLine, wordsOf } from "../../text/words.ts";
import type { Field } from "./segment.ts";

/** Some files hold a song on one line. Of a line longer than this, the surroundings of the phrase are shown. */
const LONGEST_LINE = 200;
const SURROUNDINGS = 60;

/** Words that a user looks for in a row. */
export class Phrase {
  readonly words: string[];
  /** Where the lyrics are indexed as this phrase is cut. */
  readonly field: Field;

  constructor(readonly text: string) {
    this.field = spacedOut(text) === undefined ? "words" : "letters";
    this.words = wordsOf(this.cut(text));
    if (this.words.length > 0) return;
    throw new UsageError(
      `${JSON.stringify(shorten(text, NAME_LENGTH))} has no words. Punctuation, symbols and what stands in brackets are not searched.`,
    );
  }

  /** The first line that has the phrase or, if it runs on over line ends, the lines that do. */
  lineIn(lyrics: string): string {
    const lines = lyrics.split("\n");
    // Brackets may span lines, so each line carries its number through the folding, at both ends.
    const numbered = lines.map((line, number) => (line === "" ? line : `${number} ${line} ${number}`));
    const places = wordsByLine(this.cut(numbered.join("\n"))).flatMap((words) =>
      words.slice(1, -1).map((word) => ({ word, first: Number(words[0]), last: Number(words.at(-1)) })),
    );
    const spans = this.startsIn(places.map(({ word }) => word)).map((start) => ({
      first: places[start].first,
      last: places[start + this.words.length - 1].last,
    }));
    const { first, last } = spans.find((span) => span.first === span.last) ?? spans[0] ?? { first: 0, last: Infinity };
    const text = lines.slice(first, last + 1).join("\n");
    return (text.length > LONGEST_LINE ? this.excerptOf(text) : text).trim();
  }

  private excerptOf(text: string): string {
    const [start] = this.startsIn(wordsOf(this.cut(text)));
    if (start === undefined) return text;
    const from = Math.max(0, this.lengthWith(text, start + 1) - SURROUNDINGS);
    const to = this.lengthWith(text, start + this.words.length + 1) + SURROUNDINGS;
    const rough = text.slice(from, to).replace(/^\p{Cs}|\p{Cs}$/gu, "");
    const whole = rough.replace(from > 0 ? /^\S{0,20}\s/ : /^/, "").replace(to < text.length ? /\s\S{0,20}$/ : /$/, "");
    return this.startsIn(wordsOf(this.cut(whole))).length > 0 ? whole : text;
  }

  /** How much of the text it takes to begin this many words. */
  private lengthWith(text: string, words: number): number {
    let low = 0;
    for (let high = text.length; low < high; ) {
      const middle = (low + high) >>> 1;
      // A bracket that the cut leaves open is closed, or its words would count.
      if (wordsOf(`${this.cut(text.slice(0, middle))}]`).length < words) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private startsIn(words: readonly string[]): number[] {
    return [...words.keys()].filter((start) => this.words.every((word, at) => words[start + at] === word));
  }

  private cut(text: string): string {
    return this.field === "letters" ? (spacedOut(text) ?? text) : text;
  }
}
