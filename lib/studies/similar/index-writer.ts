import { bytesOf } from "../../bytes.ts";
import { CellList } from "../../ml/search/cell-list.ts";
import { InvertedIndexBuilder, MOST_DOCUMENTS, type WeightedTerm } from "../../ml/search/inverted-index.ts";
import { codeBytes, encodeVector } from "../../ml/search/vector-codes.ts";
import { hashOf } from "../../ml/sparse/term-vector.ts";
import type { ModelOutput } from "../study.ts";
import { type Segment, type SimilarFit, segmentFile } from "./model.ts";
import { type SongRecord, writeRecord } from "./song-index.ts";
import { WordSpace } from "./spaces.ts";
import { artistTerms, indexKey, spellingTerms, titleTerm } from "./titles.ts";

/** 480 MB of records, which with their indexes is what building holds in memory. */
const SEGMENT_CELLS = 120 * 2 ** 20;
/**
 * A term is common if it is in over a tenth of the sample, and in too many songs to list them all. It is indexed only
 * for the songs in which it weighs much. That leaves out most of the longest lists, and little of any score.
 */
const COMMON_SHARE = 0.1;
const COMMON_SONGS = 500;
const HEAVY_WEIGHT = 0.1;

/** Writes the look-up index, a segment at a time. */
export class IndexWriter {
  private readonly segments: Segment[] = [];
  private readonly space: WordSpace;
  private readonly commonIdf: number;
  private readonly records = new CellList();
  private readonly recordStarts = new CellList();
  private readonly words = new InvertedIndexBuilder();
  private readonly titles = new InvertedIndexBuilder();
  private readonly codeBytes: number;
  private readonly codes: Uint8Array;

  constructor(
    private readonly output: ModelOutput,
    { frequencies, centres }: SimilarFit,
    private readonly segmentSongs = MOST_DOCUMENTS,
  ) {
    this.space = new WordSpace(frequencies);
    this.commonIdf = this.space.idfAt(Math.max(COMMON_SONGS, COMMON_SHARE * frequencies.songs));
    this.codeBytes = codeBytes(centres.size);
    this.codes = new Uint8Array(segmentSongs * this.codeBytes);
  }

  /** Returns a promise, which must be waited for, only where a segment is full. */
  add(song: SongRecord, theme: Float32Array | undefined): Promise<void> | undefined {
    if (theme) encodeVector(theme, this.codes, this.recordStarts.length * this.codeBytes);
    this.recordStarts.push(this.records.length);
    writeRecord(this.records, song);
    this.indexWords(song);
    this.indexName(song);
    const isFull = this.recordStarts.length === this.segmentSongs || this.records.length >= SEGMENT_CELLS;
    return isFull ? this.flush() : undefined;
  }

  async finish(): Promise<Segment[]> {
    if (this.recordStarts.length > 0) await this.flush();
    return this.segments;
  }

  private indexWords({ terms }: SongRecord): void {
    const { weights, idfs } = this.space.weigh(terms);
    for (let at = 0; at < terms.length; at++) {
      if (weights[at] >= HEAVY_WEIGHT || idfs[at] >= this.commonIdf) this.words.add(hashOf(terms[at]), weights[at]);
    }
    this.words.endDocument();
  }

  private indexName({ title, artist }: SongRecord): void {
    if (title !== null) {
      const key = indexKey(title);
      this.indexTerms([titleTerm(key)]);
      this.indexTerms(spellingTerms(key));
      if (artist !== null) this.indexTerms(artistTerms(artist));
    }
    this.titles.endDocument();
  }

  private indexTerms(terms: readonly WeightedTerm[]): void {
    for (const { term, weight } of terms) this.titles.add(term, weight);
  }

  private async flush(): Promise<void> {
    const { output, records, recordStarts } = this;
    const segment = this.segments.length;
    const songs = recordStarts.length;
    recordStarts.push(records.length);
    records.append(recordStarts.view());
    await output.put(segmentFile(segment, "songs"), bytesOf(records.view()));
    await output.put(segmentFile(segment, "themes"), this.codes.subarray(0, songs * this.codeBytes));
    const words = this.words.finish();
    await output.put(segmentFile(segment, "words"), words.bytes);
    const titles = this.titles.finish();
    await output.put(segmentFile(segment, "titles"), titles.bytes);
    this.segments.push({ songs, words: words.shape, titles: titles.shape });
    this.codes.fill(0, 0, songs * this.codeBytes);
    records.clear();
    recordStarts.clear();
  }
}
