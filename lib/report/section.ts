import type { Content, Html } from "./html.ts";

/** One result in a plain sentence, for the top of the report. */
export interface Finding {
  /** The figure or name that the sentence is about. */
  highlight: string;
  sentence: Html;
  /** For a change or a difference beyond noise: how large it is, in standard deviations. The largest lead the report. */
  size?: number;
}

export type Maybe<T> = T | false | undefined;

export interface Section {
  id: string;
  title: string;
  introduction: Content;
  findings: Maybe<Finding>[];
  /** Figures, and notes on those that lack data. Without any, the closing list shows `needs`. */
  blocks: Maybe<Html>[];
  /** Which file would fill the section. Without it, an empty section is left out. */
  needs?: Html;
}
