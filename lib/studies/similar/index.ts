import * as z from "zod";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs as songsTable } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { memberOf, type Rows } from "../../ml/learner.ts";
import { termVectorOf } from "../../ml/sparse/term-vector.ts";
import { Distances } from "../../ml/vectors/distances.ts";
import { dot, vectorAt } from "../../ml/vectors/vectors.ts";
import type { Row } from "../../parquet/columns.ts";
import { tooFewSongs } from "../left-out.ts";
import { saveModel } from "../model-file.ts";
import { fitToSample, SAMPLE_SETTINGS } from "../sample.ts";
import { type SelectedSongs, songsWithWords } from "../select.ts";
import { wholeNumber } from "../settings.ts";
import type { Study, StudyContext, StudyResult } from "../study.ts";
import { TableWriter } from "../table-writer.ts";
import { ClusterTally } from "./clusters.ts";
import { fitSimilar } from "./fit.ts";
import { IndexWriter } from "./index-writer.ts";
import type { Segment, SimilarDetails, SimilarFit, SimilarModel } from "./model.ts";
import { type SongTerms, ThemeSpace, termsOfLyrics } from "./spaces.ts";
import { songClusters, songVectors } from "./tables.ts";

const NAME_COLUMNS = ["source", "byte_offset", "song_id", "title", "artist"] as const;
/** The terms of so many songs are held at a time. */
const SONGS_AT_ONCE = 32_768;

const settings = z.object({
  ...SAMPLE_SETTINGS,
  size: wholeNumber(2, 300).default(50).describe("The dimensions of a word's vector, and of a song's."),
  epochs: wholeNumber(0, 100)
    .default(0)
    .describe("How often skip-gram goes over the sample. With 0, more often the fewer words it has."),
  clusters: wholeNumber(1, 200).default(20).describe("The k of k-means."),
  pairs: wholeNumber(0, 10_000_000)
    .default(100_000)
    .describe("In a lake of up to this many songs, --by words also compares pairs of neighbouring words."),
});
type Settings = z.output<typeof settings>;

export const study: Study<Settings> = {
  name: "similar",
  description: "A vector for every song, clusters of songs, and the index that the similar command reads.",
  revision: 2,
  inputs: ["songs"],
  settings,
  train,
};

async function train(context: StudyContext, { seed, sample, pairs, ...options }: Settings): Promise<StudyResult> {
  const { data, output } = context;
  const selection = await songsWithWords(data);
  const songs = selection.distinct.length;
  if (songs < 2) throw await tooFewSongs(data, `comparing songs needs 2 that have words, and the lake has ${songs}`);

  const { model, how } = await fitToSample(context, selection.distinct, { seed, sample }, (sampled, random) =>
    fitSimilar(sampled, { ...options, withPairs: songs <= pairs }, random),
  );
  const { segments, details, cohesion } = await applyToSongs(context, selection, model);
  await saveModel(output, { ...model, segments } satisfies SimilarModel);
  const clusters = new TableWriter(output, songClusters);
  for (const { cluster, songs, words, artists } of details.clusters) {
    const names = artists.map(({ artist }) => artist);
    await clusters.add({ cluster, songs, words: words.map(({ word }) => word), top_artists: names });
  }
  await clusters.flush();

  return {
    rows: songs,
    models: [{ name: "skip-gram-k-means", task: "clusters", role: "candidate", selected: true, metrics: { cohesion } }],
    facts: {
      model: how,
      sampled: model.frequencies.songs,
      vocabulary: model.themeWords.hashes.length,
      clusters: details.clusters.length,
    },
    details,
  };
}

/** One pass that writes song_vectors and the index. Cohesion is a song's mean cosine with the centre of its cluster. */
async function applyToSongs(
  { data, output }: StudyContext,
  selection: SelectedSongs,
  fit: SimilarFit,
): Promise<{ segments: Segment[]; details: SimilarDetails; cohesion: number }> {
  const { centres } = fit;
  const toCentres = new Distances(centres);
  const space = new ThemeSpace(fit.themeWords);
  const vectors = new TableWriter(output, songVectors);
  const index = new IndexWriter(output, fit);
  const tally = new ClusterTally(fit.clusterWords, selection.distinct.length);
  const centreLengths = fit.clusterWords.map((_, centre) => Math.hypot(...vectorAt(centres, centre)) || 1);
  let cosines = 0;
  const isDistinct = memberOf(selection.distinct);
  await scanSongs(
    data,
    selection.all,
    fit.withPairs,
    async ({ source, byte_offset, song_id, title, artist }, terms, row) => {
      const theme = space.themeOf(terms);
      const centre = theme ? toCentres.nearestTo(theme) : -1;
      await vectors.add({ source, byte_offset, song_id, cluster: theme ? centre + 1 : null, vector: theme ?? null });
      if (!isDistinct(row)) return;
      const song = { id: song_id, title, artist, ...terms };
      await index.add(song, theme);
      if (!theme) return;
      tally.add(song, theme, centre + 1);
      cosines += dot(theme, vectorAt(centres, centre)) / centreLengths[centre];
    },
  );
  await vectors.flush();
  return { segments: await index.finish(), details: tally.details(), cohesion: cosines / selection.distinct.length };
}

/** Visits each song with its terms. Only pairs of words need the lyrics to be read. */
async function scanSongs(
  data: LakeData,
  all: Rows,
  withPairs: boolean,
  visit: (
    song: Pick<Row<typeof songsTable.columns>, (typeof NAME_COLUMNS)[number]>,
    terms: SongTerms,
    row: number,
  ) => Promise<void>,
): Promise<void> {
  if (withPairs) {
    return data.scan({ table: songsTable, columns: [...NAME_COLUMNS, "lyrics"], rows: all }, (song, at) =>
      visit(song, termsOfLyrics(song.lyrics ?? "", true), all[at]),
    );
  }
  for (let start = 0; start < all.length; start += SONGS_AT_ONCE) {
    const rows = all.subarray(start, start + SONGS_AT_ONCE);
    const stored = await data.collect({ table: songFeatures, columns: ["terms"], rows }, ({ terms }) =>
      termVectorOf(terms),
    );
    await data.scan({ table: songsTable, columns: NAME_COLUMNS, rows }, (song, at) =>
      visit(song, { terms: stored[at], words: stored[at].length }, rows[at]),
    );
  }
}
