import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { additionIn } from "../corpus.ts";
import { count, milliseconds, seconds, size, table } from "../markdown.ts";
import { type Measured, measure } from "../measure.ts";

const SONGS_PER_FILE = 10;

export const manyFiles: Section = {
  title: "Many small files",
  run(bench: Bench): Promise<string> {
    // As many files as the usual corpus has megabytes, so that a trial on a small corpus is short here too.
    const files = bench.megabytes(1000);
    return bench.inFolder(async (work) => {
      const folder = join(work, "files");
      mkdirSync(folder);
      for (let file = 1; file <= files; file++) await additionIn(folder, SONGS_PER_FILE, file);
      const another = await additionIn(work, SONGS_PER_FILE, files + 1);
      const load = (input: string): Promise<Measured> =>
        measure([...SONGLAKE, "run", input, "--studies", "none", "--lake", join(work, "lake")]);
      const row = (label: string, run: Measured, files: number): string[] => [
        label,
        seconds(run.seconds),
        milliseconds(run.seconds / files),
        size(run.peakBytes),
      ];
      return table(
        [`Files of ${SONGS_PER_FILE} songs, no studies`, "Whole run", "A file", "Peak memory"],
        [
          row(`A folder of ${count(files)}`, await load(folder), files),
          row("One more", await load(another), 1),
          row("The folder again", await load(folder), files),
        ],
      );
    });
  },
};
