import { asBuffer, type ByteSource } from "../../bytes.ts";
import { cellsOf } from "../../ml/search/cell-list.ts";
import { countByText, findPhrase } from "../../ml/search/positions.ts";
import { openSections } from "../../ml/search/sections.ts";
import { WordFile } from "../../ml/search/word-file.ts";

/**
 * What has its positions indexed: the lyrics' words; the lyrics again, as `spacedOut` gives them, of the songs that
 * have a script without spaces; and the titles.
 */
export type Field = "words" | "letters" | "titles";

/** Some songs, and what they have in common. */
export type Group = [source: string, year: number | null, genre: string | null, language: string | null, songs: number];

/** What a slice's summary says of each of its segments. */
export interface SegmentRecord {
  file: string;
  parts: { id: string; rows: number }[];
}

/** The index of some parts of `songs`. Its texts are their rows, and a row that is no song has no words. */
export class Segment {
  private readonly wordFiles = new Map<string, Promise<WordFile>>();
  private readonly starts = new Map<Field, Promise<Uint32Array>>();

  private constructor(private readonly sections: ReadonlyMap<string, ByteSource>) {}

  static async open(file: ByteSource): Promise<Segment> {
    return new Segment(await openSections(file));
  }

  /** How often each row has these words in a row. Undefined if none has. */
  async matches(field: Field, words: readonly string[]): Promise<Int32Array | undefined> {
    if (!this.has(field)) return undefined;
    const positions = await findPhrase(await this.wordFile(field), words);
    return positions.length > 0 ? countByText(positions, await this.startsOf(field)) : undefined;
  }

  has(field: Field): boolean {
    return this.sections.has(field);
  }

  /** A field's positions or, for each word, pairs of a group and how many of its songs have the word. */
  wordFile(name: Field | "counts"): Promise<WordFile> {
    const file = this.wordFiles.get(name) ?? WordFile.open(this.section(name));
    this.wordFiles.set(name, file);
    return file;
  }

  startsOf(field: Field): Promise<Uint32Array> {
    const starts = this.starts.get(field) ?? this.read(`${field}.starts`).then(cellsOf);
    this.starts.set(field, starts);
    return starts;
  }

  /** The first has no songs: it stands for the rows that are none. */
  async groups(): Promise<Group[]> {
    return JSON.parse(asBuffer(await this.read("groups")).toString());
  }

  async groupOfRow(): Promise<Uint32Array> {
    return cellsOf(await this.read("groupOfRow"));
  }

  async views(): Promise<Uint32Array> {
    return cellsOf(await this.read("views"));
  }

  /** Each row's `byte_offset`. */
  async offsets(): Promise<Float64Array> {
    return new Float64Array(new Uint8Array(await this.read("offsets")).buffer);
  }

  sizeOf(name: Field | "counts"): number {
    return this.section(name).size;
  }

  private read(name: string): Promise<Uint8Array> {
    const section = this.section(name);
    return section.read(0, section.size);
  }

  private section(name: string): ByteSource {
    const section = this.sections.get(name);
    if (!section) throw new Error(`An index of words has no section ${name}.`);
    return section;
  }
}
