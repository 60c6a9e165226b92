import { asBuffer } from "../../bytes.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs as songsTable } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { memberOf, type Rows } from "../../ml/learner.ts";
import { termVectorOf } from "../../ml/sparse/term-vector.ts";
import { Distances } from "../../ml/vectors/distances.ts";
import { dot, vectorAt } from "../../ml/vectors/vectors.ts";
import type { Row } from "../../parquet/columns.ts";
import { loadModel } from "../model-file.ts";
import type { Pass } from "../pass.ts";
import { howMade } from "../sample.ts";
import { songsWithWords } from "../select.ts";
import { TableWriter } from "../table-writer.ts";
import { ClusterTally, describeClusters } from "./clusters.ts";
import { IndexWriter } from "./index-writer.ts";
import type { SimilarFit, SimilarSlice } from "./model.ts";
import { type SongTerms, ThemeSpace, termsOfLyrics } from "./spaces.ts";
import { songClusters, songVectors } from "./tables.ts";

const NAME_COLUMNS = ["source", "byte_offset", "song_id", "title", "artist"] as const;
/** The terms of so many songs are held at a time. */
const SONGS_AT_ONCE = 32_768;
const CLUSTERS_FILE = "clusters.json";

/** Writes song_vectors and the index. Cohesion is a song's mean cosine with the centre of its cluster. */
export const pass: Pass<SimilarSlice> = {
  table: songsTable,
  keysOf: async (data) => (await songsWithWords(data)).keys,

  async open(model) {
    const fit = await loadModel<SimilarFit>(model);
    const { centres } = fit;
    const toCentres = new Distances(centres);
    const space = new ThemeSpace(fit.themeWords);
    const centreLengths = fit.clusterWords.map((_, centre) => Math.hypot(...vectorAt(centres, centre)) || 1);
    return async ({ data, copies }, output) => {
      const { all } = await songsWithWords(data);
      const songs = all.length - copies.length;
      const vectors = new TableWriter(output, songVectors);
      const index = new IndexWriter(output, fit);
      const tally = new ClusterTally(centreLengths.length, songs);
      const isCopy = memberOf(copies);
      let cosines = 0;
      await scanSongs(data, all, fit.withPairs, async ({ source, byte_offset, song_id, title, artist }, terms, row) => {
        const theme = space.themeOf(terms);
        const centre = theme ? toCentres.nearestTo(theme) : -1;
        await vectors.add({ source, byte_offset, song_id, cluster: theme ? centre + 1 : null, vector: theme ?? null });
        if (isCopy(row)) return;
        const song = { id: song_id, title, artist, ...terms };
        await index.add(song, theme);
        if (!theme) return;
        tally.add(song, theme, centre + 1);
        cosines += dot(theme, vectorAt(centres, centre)) / centreLengths[centre];
      });
      await vectors.flush();
      await output.put(CLUSTERS_FILE, Buffer.from(JSON.stringify(tally.counts())));
      return { songs, cosines, segments: await index.finish() };
    };
  },

  async gather(model, slices, output) {
    const { clusterWords } = await loadModel<SimilarFit>(model);
    const details = await describeClusters(clusterWords, slices, async (slice) =>
      JSON.parse(asBuffer(await slice.get(CLUSTERS_FILE)).toString()),
    );
    const clusters = new TableWriter(output, songClusters);
    for (const { cluster, songs, words, artists } of details.clusters) {
      const names = artists.map(({ artist }) => artist);
      await clusters.add({ cluster, songs, words: words.map(({ word }) => word), top_artists: names });
    }
    await clusters.flush();
    const rows = slices.reduce((sum, { summary }) => sum + summary.songs, 0);
    const cohesion = slices.reduce((sum, { summary }) => sum + summary.cosines, 0) / rows;
    return {
      rows,
      models: [
        { name: "skip-gram-k-means", task: "clusters", role: "candidate", selected: true, metrics: { cohesion } },
      ],
      facts: { model: howMade(model.card) },
      details,
    };
  },
};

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
