import { decimal, percent, whole } from "./format.ts";
import type { Trended } from "./trends.ts";

/** A measure of the analyses in lib/sql/lyrics. */
export interface LyricMeasure extends Omit<Trended, "rose" | "fell"> {
  axis: string;
  /** Completes "Rap ..." for the genre with more of it. */
  more: string;
  isShare?: boolean;
  /** A measure that tells much the same of genres, and whose finding is enough. */
  echoes?: string;
}

const SHARE = { format: (share: number): string => percent(share), isShare: true };

export const OVER_TIME: (LyricMeasure & Trended)[] = [
  {
    measure: "repetition",
    title: "Repetition",
    axis: "Lines that repeat",
    quantity: "the share of repeated lines",
    rose: "More repetitive",
    fell: "Less repetitive",
    more: "repeats more",
    ...SHARE,
  },
  {
    measure: "vocabulary",
    title: "Vocabulary",
    axis: "Distinct words, of all words",
    quantity: "the share of distinct words in a song",
    rose: "More varied words",
    fell: "Less varied words",
    more: "has more varied words",
    caveat: "The share tends to be lower in longer lyrics.",
    echoes: "repetition",
    ...SHARE,
  },
  {
    measure: "length",
    title: "Length",
    axis: "Words a song",
    quantity: "the number of words in a song",
    rose: "Longer lyrics",
    fell: "Shorter lyrics",
    more: "is wordier",
    format: whole,
  },
  {
    measure: "sentiment",
    title: "Sentiment",
    axis: "Sentiment of English songs",
    quantity: "the sentiment of English lyrics",
    rose: "Brighter lyrics",
    fell: "Darker lyrics",
    more: "is brighter",
    format: (sentiment) => decimal(sentiment, 2),
  },
];

export const BY_GENRE: LyricMeasure[] = [
  ...OVER_TIME,
  {
    measure: "rhyme",
    title: "Rhyme",
    axis: "English lines that rhyme",
    quantity: "the share of English lines that rhyme",
    more: "rhymes more",
    ...SHARE,
  },
  {
    measure: "line_length",
    title: "Line length",
    axis: "Words a line",
    quantity: "the number of words in a line",
    more: "has longer lines",
    echoes: "length",
    format: (words) => decimal(words, 1),
  },
];

export const SENTIMENT_NOTE =
  "Sentiment is the sum of the words' AFINN scores over the square root of their number, and below zero is negative.";
