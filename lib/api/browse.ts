import { asBuffer } from "../bytes.ts";
import { songFeatures } from "../datasets/song-features.ts";
import { songs, sourceTag } from "../datasets/songs.ts";
import { findRow } from "../lake/find-row.ts";
import type { Lake } from "../lake/lake.ts";
import { readManifest } from "../lake/manifest.ts";
import { ownTablesOf } from "../lake/own-tables.ts";
import { readSnapshot, stateOf } from "../lake/snapshot.ts";
import type { Table } from "../lake/table.ts";
import type { Row } from "../parquet/columns.ts";
import { readContents } from "../pipeline/report/step.ts";
import { TABLES } from "../pipeline/tables.ts";
import type { Contents } from "../report/contents.ts";
import { findStudy } from "../studies/index.ts";
import { Latest } from "./latest.ts";

const FACTS = ["title", "artist", "genre", "year", "views", "language", "is_song", "match_key"] as const;
const MEASURES = [
  "word_count",
  "sentiment_avg",
  "rhyme_density",
  "words_per_line",
  "distinct_word_share",
  "repeated_line_share",
] as const;
const SONG_ID = /^([0-9a-f]+)-(\d{1,15})$/;

export type Measure = (typeof MEASURES)[number];

export interface Song extends Row<Pick<typeof songs.columns, (typeof FACTS)[number]>> {
  song_id: string;
  source: string;
  lyrics: string;
  measures?: Record<Measure, number | null>;
}

/** What the explorer reads beside the library's own methods. */
export class Browse {
  private readonly latest = new Latest<Contents>();

  constructor(private readonly lake: Lake) {}

  /** What the report is made from. It is the same object until the lake changes. */
  async contents(): Promise<Contents> {
    const snapshot = await readSnapshot(this.lake.buckets);
    return this.latest.get(stateOf(snapshot), () => readContents(this.lake, snapshot));
  }

  async tables(): Promise<Table[]> {
    return [...TABLES, ...ownTablesOf((await readManifest(this.lake.buckets)).sources)];
  }

  /** Whether `predict` can apply the study to some lyrics. */
  async readsLyrics(name: string): Promise<boolean> {
    const { predictor, insteadOfPredict, inputs } = await findStudy(this.lake.buckets, name);
    return predictor !== undefined && insteadOfPredict === undefined && inputs.includes("songs");
  }

  async song(id: string): Promise<Song | undefined> {
    const { buckets } = this.lake;
    const [, tag, offset] = SONG_ID.exec(id) ?? [];
    const { sources } = await readManifest(buckets);
    const source = sources.find(({ kind, name }) => kind === "songs" && sourceTag(name) === tag);
    if (!source) return undefined;
    const [row, measures] = await Promise.all([
      findRow(buckets, { table: songs, columns: [...FACTS, "lyrics"] }, source, Number(offset)),
      findRow(buckets, { table: songFeatures, columns: MEASURES }, source, Number(offset)),
    ]);
    const lyrics = row?.lyrics ? asBuffer(row.lyrics).toString() : "";
    return row && { ...row, song_id: id, source: source.name, lyrics, measures };
  }
}
