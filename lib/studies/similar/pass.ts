import { asBuffer } from "../../bytes.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs as songsTable } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { memberOf, type Rows } from "../../ml/learner.ts";
import { transientTermsOf } from "../../ml/sparse/term-vector.ts";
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
    const centreVectors = fit.clusterWords.map((_, centre) => vectorAt(centres, centre));
    const centreLengths = centreVectors.map((vector) => Math.hypot(...vector) || 1);
    return async ({ data, copies }, output) => {
      const { all } = await songsWithWords(data);
      const songs = all.length - copies.length;
      const vectors = new TableWriter(output, songVectors);
      const index = new IndexWriter(output, fit);
      const tally = new ClusterTally(centreLengths.length, songs);
      const isCopy = memberOf(copies);
      let cosines = 0;
      await scanSongs(data, all, fit.withPairs, ({ source, byte_offset, song_id, title, artist }, terms, row) => {
        const theme = space.themeOf(terms);
        const centre = theme ? toCentres.nearestTo(theme) : -1;
        const stored = vectors.add({
          source,
          byte_offset,
          song_id,
          cluster: theme ? centre + 1 : null,
          vector: theme ?? null,
        });
        if (isCopy(row)) return stored;
        const song = { id: song_id, title, artist, terms: terms.terms, words: terms.words };
        const indexed = index.add(song, theme);
        if (theme) {
          tally.add(song, theme, centre + 1);
          cosines += dot(theme, centreVectors[centre]) / centreLengths[centre];
        }
        return stored || indexed ? Promise.all([stored, indexed]) : undefined;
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

/** Visits each song with its terms. They last for the visit. Only pairs of words need the lyrics to be read. */
async function scanSongs(
  data: LakeData,
  all: Rows,
  withPairs: boolean,
  visit: (
    song: Pick<Row<typeof songsTable.columns>, (typeof NAME_COLUMNS)[number]>,
    terms: SongTerms,
    row: number,
  ) => unknown,
): Promise<void> {
  if (withPairs) {
    return data.scan({ table: songsTable, columns: [...NAME_COLUMNS, "lyrics"], rows: all }, (song, at) =>
      visit(song, termsOfLyrics(song.lyrics ?? "", true), all[at]),
    );
  }
  const names = await data.collect({ table: songsTable, columns: NAME_COLUMNS, rows: all }, (song) => ({ ...song }));
  await data.scan({ table: songFeatures, columns: ["terms"], rows: all }, (song, at) => {
    const terms = transientTermsOf(song.terms);
    return visit(names[at], { terms, words: terms.length }, all[at]);
  });
}
