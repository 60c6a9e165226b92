import { InputError } from "../../errors.ts";
import { highest } from "../../ml/search/highest.ts";
import { hashOf } from "../../ml/sparse/term-vector.ts";
import { dot } from "../../ml/vectors/vectors.ts";
import type { StoredModel } from "../study.ts";
import { type IndexedSong, SongIndex, type SongName } from "./song-index.ts";
import { type SongTerms, ThemeSpace, termsOfLyrics, WordSpace } from "./spaces.ts";
import { findSong } from "./titles.ts";

/** The index proposes this many songs beyond twice those asked for. Each is then scored exactly, from its record. */
const SPARE_CANDIDATES = 44;
/** Each term of a query costs a read, so only the heaviest are looked up. */
const MOST_QUERY_TERMS = 96;
const SCORE_DIGITS = 6;

export type Subject = { title: string; artist?: string } | { lyrics: string };

export interface Neighbour extends Omit<SongName, "id"> {
  song_id?: string;
  /** The cosine: 1 for the same words, or the same theme. */
  score: number;
}

interface SearchOptions {
  by: "words" | "theme";
  top: number;
  /** Is told which song a title was taken for. */
  onFound?(song: Omit<Neighbour, "score">): void;
}

type Scored = { song: IndexedSong; score: number }[];

/** Finds similar songs in a stored model, without reading the corpus. */
export class NeighbourSearch {
  private words: WordSpace | undefined;
  private themes: ThemeSpace | undefined;

  private constructor(private readonly index: SongIndex) {}

  static async open(stored: StoredModel): Promise<NeighbourSearch> {
    return new NeighbourSearch(await SongIndex.open(stored));
  }

  /** Best first, without the song itself. Empty if the lake has none of its words. */
  async nearest(subject: Subject, { by, top, onFound }: SearchOptions): Promise<Neighbour[]> {
    const itself = "title" in subject ? await findSong(this.index, subject.title, subject.artist) : undefined;
    if (itself) onFound?.(nameOf(itself));
    const query = itself ?? termsOfLyrics("lyrics" in subject ? subject.lyrics : "", this.index.model.withPairs);
    if (query.words === 0) throw new InputError("The text has no words. What stands in [...] or {...} does not count.");
    const count = 2 * top + SPARE_CANDIDATES;
    const scored = await (by === "words" ? this.byWords(query, count) : this.byTheme(query, count));
    return scored
      .filter(({ song }) => song.segment !== itself?.segment || song.place !== itself.place)
      .sort((a, b) => b.score - a.score || a.song.segment - b.song.segment || a.song.place - b.song.place)
      .slice(0, top)
      .map(({ song, score }) => ({ ...nameOf(song), score: +score.toFixed(SCORE_DIGITS) }));
  }

  private async byWords({ terms }: SongTerms, count: number): Promise<Scored> {
    this.words ??= new WordSpace(this.index.model.frequencies);
    const weights = this.words.weightsOf(terms);
    const heaviest = highest(weights, MOST_QUERY_TERMS).map((at) => ({ term: hashOf(terms[at]), weight: weights[at] }));
    const similarity = this.words.similarityTo(terms);
    const candidates = await this.index.withTerms("words", heaviest, count);
    return candidates.map((song) => ({ song, score: similarity(song.terms) })).filter(({ score }) => score > 0);
  }

  private async byTheme(query: SongTerms, count: number): Promise<Scored> {
    this.themes ??= new ThemeSpace(this.index.model.themeWords);
    const { themes } = this;
    const theme = themes.themeOf(query);
    if (!theme) return [];
    return (await this.index.nearTheme(theme, count)).flatMap((song) => {
      const other = themes.themeOf(song);
      return other ? [{ song, score: dot(theme, other) }] : [];
    });
  }
}

function nameOf({ title, artist, id }: SongName): Omit<Neighbour, "score"> {
  return { title, artist, ...(id && { song_id: id }) };
}
