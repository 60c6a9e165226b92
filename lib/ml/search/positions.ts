import type { WordSpans } from "../../text/word-kernel.ts";
import { CellList } from "./cell-list.ts";
import { lengthIn, valueIn, varintLength, writeVarint } from "./varints.ts";
import { Vocabulary } from "./vocabulary.ts";
import { type List, type WordFile, writeWordFile } from "./word-file.ts";

// A positional index. The words of all texts are numbered through, with one position left out after each text so that
// no phrase runs on into the next. A word's list is the gaps between its positions.

/** Collects texts, and makes word files of them. */
export class PositionsBuilder {
  private readonly vocabulary = new Vocabulary();
  /** Each word's number in the vocabulary, by its position. */
  private readonly words: CellList;
  private readonly textStarts = new CellList();

  /** Memory that is reserved and never written costs nothing, and growing does. */
  constructor(expectedWords = 1024) {
    this.words = new CellList(new Uint32Array(expectedWords));
    this.textStarts.push(0);
  }

  /** The first position of each text, and then that of a text after the last. */
  get starts(): Uint32Array {
    return this.textStarts.view();
  }

  get isEmpty(): boolean {
    return this.vocabulary.size === 0;
  }

  /** Adds the next text, which may be none. */
  add(text?: WordSpans): void {
    const { vocabulary, words } = this;
    if (text) {
      const { memory, edges, hashes } = text;
      for (let word = 0; word < hashes.length; word++) {
        const start = edges[2 * word];
        words.push(vocabulary.numberOf(memory, start, edges[2 * word + 1] - start, hashes[word] | 0));
      }
    }
    words.push(0);
    this.textStarts.push(words.length);
  }

  positions(): Uint8Array {
    const [words, starts] = [this.words.view(), this.starts];
    const listBytes = new Int32Array(this.vocabulary.size);
    const last = new Int32Array(listBytes.length);
    for (let text = 1; text < starts.length; text++) {
      measureGaps(words, starts[text - 1], starts[text] - 1, last, listBytes);
    }
    return writeWordFile(this.vocabulary, listBytes, (file, cursors) => {
      last.fill(0);
      for (let text = 1; text < starts.length; text++) {
        writeGaps(words, starts[text - 1], starts[text] - 1, last, file, cursors);
      }
    });
  }

  /** A word file whose lists are pairs: a group, and how many of its texts have the word. */
  countsByGroup(groups: readonly (readonly number[])[]): Uint8Array {
    const [words, starts] = [this.words.view(), this.starts];
    const { size } = this.vocabulary;
    const listBytes = new Int32Array(size);
    const tally = new Tally(size);
    const triples = new CellList();
    for (const [group, texts] of groups.entries()) {
      for (const text of texts) tally.add(words, starts[text], starts[text + 1] - 1, text + 1);
      tally.drain((word, count) => {
        listBytes[word] += varintLength(group) + varintLength(count);
        triples.push(word);
        triples.push(group);
        triples.push(count);
      });
    }
    return writeWordFile(this.vocabulary, listBytes, (file, cursors) => {
      const cells = triples.view();
      for (let at = 0; at < cells.length; at += 3) {
        cursors[cells[at]] = writeVarint(file, writeVarint(file, cursors[cells[at]], cells[at + 1]), cells[at + 2]);
      }
    });
  }
}

function measureGaps(words: Uint32Array, start: number, end: number, last: Int32Array, listBytes: Int32Array): void {
  for (let position = start; position < end; position++) {
    const word = words[position];
    listBytes[word] += varintLength(position - last[word]);
    last[word] = position;
  }
}

function writeGaps(
  words: Uint32Array,
  start: number,
  end: number,
  last: Int32Array,
  file: DataView,
  cursors: Int32Array,
): void {
  for (let position = start; position < end; position++) {
    const word = words[position];
    cursors[word] = writeVarint(file, cursors[word], position - last[word]);
    last[word] = position;
  }
}

/** Counts the texts that have each word, without a branch that follows the data. */
class Tally {
  private readonly lastText: Int32Array;
  private readonly counts: Int32Array;
  private readonly met: Int32Array;
  private metCount = 0;

  constructor(words: number) {
    this.lastText = new Int32Array(words);
    this.counts = new Int32Array(words);
    this.met = new Int32Array(words + 1);
  }

  /** `text` is above 0, and another for each text. */
  add(words: Uint32Array, start: number, end: number, text: number): void {
    const { lastText, counts, met } = this;
    let { metCount } = this;
    for (let position = start; position < end; position++) {
      const word = words[position];
      const count = counts[word];
      met[metCount] = word;
      metCount += isZero(count);
      counts[word] = count + 1 - isZero(lastText[word] ^ text);
      lastText[word] = text;
    }
    this.metCount = metCount;
  }

  drain(visit: (word: number, count: number) => void): void {
    for (let at = 0; at < this.metCount; at++) {
      const word = this.met[at];
      visit(word, this.counts[word]);
      this.counts[word] = 0;
    }
    this.metCount = 0;
  }
}

/** 1 or 0, for a number that is not negative. */
function isZero(value: number): number {
  return (value - 1) >>> 31;
}

/** The positions at which these words stand in a row, in order. */
export async function findPhrase(file: WordFile, words: readonly string[]): Promise<Int32Array> {
  const distinct = [...new Set(words)];
  const lists = await Promise.all(distinct.map((word) => file.listOf(word)));
  const placed: { list: List; offset: number }[] = [];
  for (const [offset, word] of words.entries()) {
    const list = lists[distinct.indexOf(word)];
    if (!list) return new Int32Array();
    placed.push({ list, offset });
  }
  const [rarest, ...others] = placed.sort((a, b) => a.list.end - a.list.start - (b.list.end - b.list.start));
  let found = positionsIn(rarest.list, rarest.offset);
  for (const { list, offset } of others) found = keepFollowed(found, list, offset);
  return found;
}

function positionsIn({ memory, start, end }: List, offset: number): Int32Array {
  const positions = new Int32Array(end - start);
  let count = 0;
  for (let at = start, position = -offset; at < end; ) {
    const cell = memory.getInt32(at, true);
    at += lengthIn(cell);
    position += valueIn(cell);
    positions[count++] = position;
  }
  return positions.subarray(0, count);
}

/** Keeps, in place, the candidates that have the list's word `offset` positions on. */
function keepFollowed(candidates: Int32Array, { memory, start, end }: List, offset: number): Int32Array {
  const first = memory.getInt32(start, true);
  let at = start + lengthIn(first);
  let position = valueIn(first) - offset;
  let kept = 0;
  for (let next = 0; next < candidates.length; next++) {
    const candidate = candidates[next];
    while (position < candidate && at < end) {
      const cell = memory.getInt32(at, true);
      at += lengthIn(cell);
      position += valueIn(cell);
    }
    if (position === candidate) candidates[kept++] = candidate;
  }
  return candidates.subarray(0, kept);
}

/** How many of the positions, which are in order, lie in each text. */
export function countByText(positions: Int32Array, starts: Uint32Array): Int32Array {
  const counts = new Int32Array(starts.length - 1);
  for (let next = 0, text = 0; next < positions.length; next++) {
    while (starts[text + 1] <= positions[next]) text++;
    counts[text]++;
  }
  return counts;
}

/** Finds a position's text without a search, for whoever reads every list. */
export class TextFinder {
  private static readonly STRETCH_BITS = 5;
  /** For each stretch of positions, the text of its first. */
  private readonly firstTexts: Int32Array;

  constructor(private readonly starts: Uint32Array) {
    const { STRETCH_BITS } = TextFinder;
    this.firstTexts = new Int32Array((starts[starts.length - 1] >> STRETCH_BITS) + 1);
    for (let stretch = 0, text = 0; stretch < this.firstTexts.length; stretch++) {
      while (text + 2 < starts.length && starts[text + 1] <= stretch << STRETCH_BITS) text++;
      this.firstTexts[stretch] = text;
    }
  }

  /** Adds 1 to `counts[classes[text]]` for each text that has the list's word. */
  countByClass({ memory, start, end }: List, classes: Uint8Array, counts: Int32Array): void {
    const { starts, firstTexts } = this;
    for (let at = start, position = 0, last = -1; at < end; ) {
      const cell = memory.getInt32(at, true);
      at += lengthIn(cell);
      position += valueIn(cell);
      let text = firstTexts[position >> TextFinder.STRETCH_BITS];
      while (starts[text + 1] <= position) text++;
      counts[classes[text]] += (last - text) >>> 31;
      last = text;
    }
  }
}
