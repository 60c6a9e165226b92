import type { TrainedModel } from "../../lib/api/types.ts";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { count, seconds, size, table } from "../markdown.ts";
import { measure, measureJson } from "../measure.ts";

const SONGS_PER_MEGABYTE = 560;
/** Some of these rows are one song, and over 100,000 songs remain. */
const SONGS_OF_ONE_ARTIST = 160_000;

export const works: Section = {
  title: "The study works",
  async run(bench: Bench): Promise<string> {
    const rowOf = (label: string, file: string): Promise<string[]> =>
      bench.inFolder(async (lake) => {
        await measure([...SONGLAKE, "run", file, "--studies", "none", "--lake", lake]);
        const train = [...SONGLAKE, "train", "works", "--lake", lake, "--json"];
        const first = await measureJson<TrainedModel>(train);
        const again = await measure(train);
        const { rows, facts } = first.output;
        return [
          label,
          count(rows),
          count(Number(facts?.works)),
          seconds(first.cpuSeconds),
          seconds((1e6 * first.cpuSeconds) / rows),
          size(Math.max(first.peakBytes, again.peakBytes)),
        ];
      });
    const sizes = bench.options.megabytes ?? [100, 1000, 9000];
    const rows: string[][] = [];
    for (const megabytes of sizes)
      rows.push(await rowOf(`Corpus, ${size(megabytes * 1e6)}`, await bench.corpus(megabytes)));
    for (const songs of sizes.map((megabytes) => megabytes * SONGS_PER_MEGABYTE)) {
      rows.push(await rowOf("Titles from lyrics", await bench.catalogue(songs, 0)));
    }
    rows.push(
      await rowOf("The same, all by one artist", await bench.catalogue(SONGS_OF_ONE_ARTIST, SONGS_OF_ONE_ARTIST)),
    );
    return table(
      ["`train works`", "Songs", "Works", "CPU time", "Per million songs", "Peak memory, of two trainings"],
      rows,
    );
  },
};
