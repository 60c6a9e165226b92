import { asBuffer } from "../bytes.ts";
import { songFeatures } from "../datasets/song-features.ts";
import { songs, sourceTag } from "../datasets/songs.ts";
import { findRow } from "../lake/find-row.ts";
import type { Lake } from "../lake/lake.ts";
import { contentKey, type PublishedSource, readManifest } from "../lake/manifest.ts";
import { ownTablesOf } from "../lake/own-tables.ts";
import { readSnapshot, stateOf } from "../lake/snapshot.ts";
import type { Table } from "../lake/table.ts";
import type { Row } from "../parquet/columns.ts";
import { readContents } from "../pipeline/report/step.ts";
import { TABLES } from "../pipeline/tables.ts";
import type { Contents } from "../report/contents.ts";
import { findStudy } from "../studies/index.ts";
import { storedModel } from "../studies/model-store.ts";
import { loadHeldOut } from "../studies/predictive/held-out.ts";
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

export interface TestedRow {
  source: PublishedSource;
  offset: number;
  probability: number;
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
    const { predictor, insteadOfPredict, inputs, definition } = await findStudy(this.lake.buckets, name);
    const isOfSongs = definition ? (definition.rows ?? definition.from) === "songs" : inputs.includes("songs");
    return predictor !== undefined && insteadOfPredict === undefined && isOfSongs;
  }

  /** The rows in one cell of a model's confusion matrix, the surest first. Those of a source that has changed are left out. */
  async cell(version: string, actual: string, predicted: string): Promise<TestedRow[]> {
    const { buckets } = this.lake;
    const [{ sources }, tested] = await Promise.all([
      readManifest(buckets),
      storedModel(buckets, version).then(loadHeldOut),
    ]);
    return sources
      .flatMap((source) =>
        [...(tested.get(contentKey(source))?.values() ?? [])]
          .filter((row) => row.cell_actual === actual && row.cell_predicted === predicted)
          .map((row) => ({ source, offset: Number(row.byte_offset), probability: row.cell_probability ?? 0 })),
      )
      .sort((a, b) => b.probability - a.probability);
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
