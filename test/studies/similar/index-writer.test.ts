import { expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { saveModel } from "../../../lib/studies/model-file.ts";
import { ModelWriter, storedModel } from "../../../lib/studies/model-store.ts";
import { fitSimilar } from "../../../lib/studies/similar/fit.ts";
import { IndexWriter } from "../../../lib/studies/similar/index-writer.ts";
import { NeighbourSearch } from "../../../lib/studies/similar/neighbours.ts";
import { ThemeSpace, termsOfLyrics } from "../../../lib/studies/similar/spaces.ts";
import { memoryBuckets } from "../../support/memory-store.ts";
import { plantedSongs } from "../../support/themes.ts";

it("gives the same answers from an index in several segments as from one", async () => {
  const songs = plantedSongs(90, 3);
  const words = [...new Set(songs.flatMap(({ lyrics }) => lyrics.split(" ")))];
  const texts = songs.map(({ lyrics }) => Uint32Array.from(lyrics.split(" "), (word) => words.indexOf(word)));
  const fit = fitSimilar({ words, texts }, { size: 9, epochs: 5, clusters: 3, withPairs: true }, new Random(1));
  const themes = new ThemeSpace(fit.themeWords);

  async function answers(segmentSongs: number, expectedSegments: number) {
    const buckets = memoryBuckets();
    const output = new ModelWriter(buckets, "similar");
    const writer = new IndexWriter(output, fit, segmentSongs);
    for (const song of songs) {
      const terms = termsOfLyrics(song.lyrics, true);
      await writer.add({ ...song, ...terms }, themes.themeOf(terms));
    }
    const segments = await writer.finish();
    expect(segments).toHaveLength(expectedSegments);
    await saveModel(output, { ...fit, segments });
    await output.putCard({ study: "similar", version: output.folder });
    const search = await NeighbourSearch.open(await storedModel(buckets, output.folder));
    const searches = ["words", "theme"].flatMap((by) =>
      [0, 40, 89].map((song) => search.nearest({ title: songs[song].title }, { by, top: 5 })),
    );
    return (await Promise.all(searches)).flat();
  }

  const whole = await answers(1000, 1);
  expect(whole).toHaveLength(30);
  expect(await answers(40, 3)).toEqual(whole);
});
