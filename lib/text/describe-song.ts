import { afinn111 } from "afinn-111";
import type { Arena } from "../arena.ts";
import { artistHash, copyHash } from "./identity.ts";
import { packLexicon } from "./lexicon.ts";
import rhymes from "./rhymes.bin";
import { WordKernel, type WordMeasures } from "./word-kernel.ts";
import { yearBucket } from "./year-buckets.ts";

export interface SongText {
  title: string | null;
  artist: string | null;
  year: number | null;
  lyrics: Uint8Array;
}

/** The computed columns of song_features, which describes each. */
export interface SongDescription {
  year_bucket: string | null;
  artist_key: bigint | null;
  song_key: bigint;
  lyrics_key: bigint;
  word_count: number;
  char_count: number;
  sentiment_total: number;
  sentiment_avg: number;
  title_sentiment_total: number;
  title_sentiment_avg: number;
  artist_sentiment_total: number;
  artist_sentiment_avg: number;
  rhyme_density: number;
  words_per_line: number;
  distinct_word_share: number;
  repeated_line_share: number;
  terms: Uint8Array;
}

let kernel: WordKernel | undefined;

/**
 * Every feature of one song. Extracting and predicting both come here, so they cannot drift apart. Given an arena, the
 * terms lie in it.
 */
export function describeSong({ title, artist, year, lyrics }: SongText, arena?: Arena): SongDescription {
  kernel ??= new WordKernel().loadLexicons({
    scores: packLexicon(Object.entries(afinn111)),
    rhymes: Buffer.from(rhymes, "base64"),
  });
  const ofTitle = kernel.measureWords(title ?? "");
  const ofArtist = kernel.measureWords(artist ?? "");
  const measures = kernel.measureLyrics(lyrics, arena);
  const { words, lines, wordsKey } = measures;
  return {
    year_bucket: year === null ? null : yearBucket(year),
    artist_key: artist ? artistHash(artist) : null,
    song_key: artist && title ? copyHash(title, artist) : wordsKey,
    lyrics_key: wordsKey,
    word_count: words,
    char_count: measures.characters,
    sentiment_total: measures.sentiment,
    sentiment_avg: averageSentiment(measures),
    title_sentiment_total: ofTitle.sentiment,
    title_sentiment_avg: averageSentiment(ofTitle),
    artist_sentiment_total: ofArtist.sentiment,
    artist_sentiment_avg: averageSentiment(ofArtist),
    rhyme_density: ratio(measures.rhymedLines, lines),
    words_per_line: ratio(words, lines),
    distinct_word_share: ratio(measures.distinctWords, words),
    repeated_line_share: ratio(measures.repeatedLines, lines),
    terms: measures.terms,
  };
}

function averageSentiment({ sentiment, words }: WordMeasures): number {
  return ratio(sentiment, Math.sqrt(words));
}

function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
