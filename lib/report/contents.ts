import type { PublishedSource } from "../lake/manifest.ts";
import type { AnalysisResult } from "../sql/analysis.ts";
import type { ModelCard, StudyReport } from "../studies/study.ts";
import { areStrays } from "../text/strays.ts";
import { genrePalette, type Palette } from "./colours.ts";

export interface LakeState {
  sources: readonly PublishedSource[];
  summaries: readonly AnalysisResult[];
  /** Of the current models. */
  cards: readonly ModelCard[];
  /** By name, in the order in which they are shown. */
  studies: ReadonlyMap<string, StudyReport>;
  /** When the tables last changed, in milliseconds since the epoch. */
  changedAt?: number;
  /** Whether `sources` are only some of the lake's. Such a report has no models. */
  isLimited?: boolean;
}

/** Everything that a report is made from. */
export class Contents {
  readonly colourOf: Palette;

  constructor(readonly lake: LakeState) {
    this.colourOf = genrePalette(this.rows<{ genre: string }>("songs-per-genre").map(({ genre }) => genre));
  }

  /** The result of a named analysis; no rows while its tables are empty. */
  rows<Row>(analysis: string): Row[] {
    return (this.lake.summaries.find((summary) => summary.analysis === analysis)?.rows ?? []) as Row[];
  }

  /** False where the English songs are strays, so that what knows only English has nothing to say. */
  get isEnglish(): boolean {
    const languages = this.rows<{ language: string; songs: number }>("songs-per-language");
    const english = languages.find(({ language }) => language === "en")?.songs ?? 0;
    return !areStrays(english, this.first<{ songs: number }>("song-count")?.songs ?? 0);
  }

  first<Row>(analysis: string): Row | undefined {
    return this.rows<Row>(analysis)[0];
  }

  card(study: string): ModelCard | undefined {
    return this.lake.cards.find((card) => card.study === study);
  }
}
