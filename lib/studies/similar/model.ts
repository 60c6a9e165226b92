import type { IndexShape } from "../../ml/search/inverted-index.ts";
import type { Vectors } from "../../ml/vectors/vectors.ts";
import type { TermFrequencies, ThemeWords } from "./spaces.ts";

/** What is fitted on the sample. */
export interface SimilarFit {
  withPairs: boolean;
  frequencies: TermFrequencies;
  themeWords: ThemeWords;
  centres: Vectors;
  clusterWords: ClusterSummary["words"][];
}

/** Some consecutive songs, with indexes of their own. */
export interface Segment {
  songs: number;
  words: IndexShape;
  titles: IndexShape;
}

/** A model without slices has its whole index beside the fit. */
export interface SimilarModel extends SimilarFit {
  segments?: Segment[];
}

/** What the pass made of a slice. */
export interface SimilarSlice {
  /** Copies are left out. */
  songs: number;
  /** The sum of each song's cosine with the centre of its cluster. */
  cosines: number;
  segments: Segment[];
}

/**
 * - `songs` lists each song's record: see song-index.ts.
 * - `words` and `titles` are inverted indexes.
 * - `themes` holds each song's vector code.
 */
export type SegmentContent = "songs" | "words" | "titles" | "themes";

export function segmentFile(segment: number, content: SegmentContent): string {
  return `index-${segment}-${content}.bin`;
}

/** What the model's card holds for the report. */
export type SimilarDetails = {
  clusters: ClusterSummary[];
  /** A sample of songs on a plane, with x and y between -1 and 1. */
  map: MapPoint[];
};

export interface ClusterSummary {
  cluster: number;
  songs: number;
  /** Most telling first. */
  words: { word: string; weight: number }[];
  artists: { artist: string; songs: number }[];
}

export interface MapPoint {
  x: number;
  y: number;
  cluster: number;
  title: string | null;
  artist: string | null;
}
