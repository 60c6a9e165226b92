import { type Arena, allocate } from "../arena.ts";
import { asBuffer } from "../bytes.ts";
import { InputError } from "../errors.ts";
import { foldCharacter, mayCompose } from "./folding.ts";
import base64 from "./kernel/index.wasm";
import { TERM_BYTES } from "./terms.ts";

type Address = WebAssembly.Global;

interface Exports {
  memory: WebAssembly.Memory;
  input: Address;
  folded: Address;
  edges: Address;
  hashes: Address;
  terms: Address;
  measures: Address;
  wordsKey: Address;
  reserve(bytes: number): number;
  loadScores(length: number): void;
  loadRhymes(length: number): void;
  fold(length: number): number;
  readWords(foldedLength: number): void;
  measureWords(foldedLength: number): void;
  measureLines(): void;
}

export interface WordMeasures {
  words: number;
  sentiment: number;
}

export interface LyricsMeasures extends WordMeasures {
  characters: number;
  distinctWords: number;
  /** Lines that have words. */
  lines: number;
  repeatedLines: number;
  rhymedLines: number;
  wordsKey: bigint;
  terms: Uint8Array;
}

/** Words that lie in some memory as UTF-8. */
export interface WordSpans {
  memory: DataView;
  /** For each word: where it starts and where it ends. At least three bytes follow the last. */
  edges: Uint32Array;
  hashes: Uint32Array;
}

/** The order of `Measure` in kernel/layout.as.ts. */
const [MAY_COMPOSE, CHARACTERS, WORDS, DISTINCT_WORDS, SENTIMENT, LINES, REPEATED_LINES, RHYMED_LINES] =
  Array(8).keys();
/** The entry for a code point, as kernel/fold.as.ts reads it. */
const FOLDING = { length: 6, flags: 7, known: 1, mayCompose: 2 };
const SMALLEST_CAPACITY = 64 * 1024;
const MOST_BYTES_PER_CODE_UNIT = 3;

/** The one place that says what a word is. It works on UTF-8 in WebAssembly and makes no string for a word. */
export class WordKernel {
  private readonly kernel: Exports;
  private capacity = 0;
  /** Views of the kernel's memory, and addresses in it. They hold until it grows. */
  private memory = Buffer.alloc(0);
  private view = new DataView(this.memory.buffer);
  private measures = new Int32Array();
  private wordsKey = new BigInt64Array();
  private input = 0;
  private terms = 0;

  constructor() {
    const learnFolding = (codePoint: number, entry: number): void => this.learnFolding(codePoint, entry);
    const module = new WebAssembly.Module(Buffer.from(base64, "base64"));
    this.kernel = new WebAssembly.Instance(module, { "fold.as": { learnFolding } }).exports as unknown as Exports;
  }

  /** Without these, made by `packLexicon`, no word has a sentiment or a rhyme. */
  loadLexicons({ scores, rhymes }: { scores: Uint8Array; rhymes: Uint8Array }): this {
    this.kernel.loadScores(this.load(scores));
    this.kernel.loadRhymes(this.load(rhymes));
    return this;
  }

  /** The text as words in lower case, apostrophes, newlines and spaces, without what stood in brackets. */
  foldedText(text: string | Uint8Array): string {
    const length = this.fold(text);
    const start: number = this.kernel.folded.value;
    return this.memory.toString("utf8", start, start + length);
  }

  measureWords(text: string | Uint8Array): WordMeasures {
    this.kernel.measureWords(this.fold(text));
    return { words: this.measures[WORDS], sentiment: this.measures[SENTIMENT] };
  }

  /** The `wordHash` of every word, in order. */
  wordHashes(text: string | Uint8Array): Uint32Array {
    return this.transientHashes(text).slice();
  }

  /** The same in the kernel's own memory, which its next call overwrites. */
  transientHashes(text: string | Uint8Array): Uint32Array {
    this.kernel.readWords(this.fold(text));
    return new Uint32Array(this.memory.buffer, this.kernel.hashes.value, this.measures[WORDS]);
  }

  /** The words themselves too, likewise. */
  transientWords(text: string | Uint8Array): WordSpans {
    const hashes = this.transientHashes(text);
    const edges = new Uint32Array(this.memory.buffer, this.kernel.edges.value, 2 * hashes.length);
    return { memory: this.view, edges, hashes };
  }

  measureLyrics(lyrics: Uint8Array, arena?: Arena): LyricsMeasures {
    const { words, sentiment } = this.measureWords(lyrics);
    this.kernel.measureLines();
    const { measures } = this;
    const terms = allocate(measures[DISTINCT_WORDS] * TERM_BYTES, arena);
    this.memory.copy(terms, 0, this.terms, this.terms + terms.length);
    return {
      words,
      sentiment,
      characters: measures[CHARACTERS],
      distinctWords: measures[DISTINCT_WORDS],
      lines: measures[LINES],
      repeatedLines: measures[REPEATED_LINES],
      rhymedLines: measures[RHYMED_LINES],
      wordsKey: this.wordsKey[0],
      terms,
    };
  }

  private fold(text: string | Uint8Array): number {
    const length = this.kernel.fold(this.load(text));
    if (!this.measures[MAY_COMPOSE]) return length;
    return this.kernel.fold(this.load((typeof text === "string" ? text : asBuffer(text).toString()).normalize()));
  }

  /** Copies a text to the kernel's input, and returns its length in bytes. */
  private load(text: string | Uint8Array): number {
    if (typeof text === "string") {
      if (MOST_BYTES_PER_CODE_UNIT * text.length >= this.capacity) this.reserve(Buffer.byteLength(text));
      return this.memory.write(text, this.input);
    }
    this.reserve(text.length);
    this.memory.set(text, this.input);
    return text.length;
  }

  private reserve(bytes: number): void {
    if (bytes < this.capacity) return;
    const { kernel } = this;
    const capacity = bytes + SMALLEST_CAPACITY;
    if (!kernel.reserve(capacity)) throw new InputError(`A text of ${bytes} bytes is too long to be measured.`);
    this.capacity = capacity;
    this.memory = Buffer.from(kernel.memory.buffer);
    this.view = new DataView(kernel.memory.buffer);
    this.measures = new Int32Array(kernel.memory.buffer, kernel.measures.value, RHYMED_LINES + 1);
    this.wordsKey = new BigInt64Array(kernel.memory.buffer, kernel.wordsKey.value, 1);
    this.input = kernel.input.value;
    this.terms = kernel.terms.value;
  }

  private learnFolding(codePoint: number, entry: number): void {
    const character = String.fromCodePoint(codePoint);
    this.memory[entry + FOLDING.length] = this.memory.write(foldCharacter(character), entry, FOLDING.length);
    this.memory[entry + FOLDING.flags] = FOLDING.known | (mayCompose(character) ? FOLDING.mayCompose : 0);
  }
}
