import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../bin/build/options.ts";
import type { openLake } from "../../lib/api/index.ts";
import { type Bench, type Section, SONGLAKE } from "../bench.ts";
import { count, milliseconds, table } from "../markdown.ts";
import { measure, median, medianOf } from "../measure.ts";

const COMMANDS_PER_REPEAT = 5;
const CALLS_PER_REPEAT = 100;

export const library: Section = {
  title: "The library beside the command",
  async run(bench: Bench): Promise<string> {
    const file = await bench.smallFile();
    // The built library, which is what users run.
    const built: { openLake: typeof openLake } = await import(pathToFileURL(join(ROOT, "dist/lake.js")).href);
    return bench.inFolder(async (dir) => {
      await measure([...SONGLAKE, "run", file, "--studies", "genre,similar", "--lake", dir]);
      const lake = await built.openLake({ dir });
      const songs = await lake.query<{ lyrics: string }>(`select lyrics from songs limit ${CALLS_PER_REPEAT}`);
      const calls: Record<string, (text: string) => Promise<unknown>> = {
        predict: (lyrics) => lake.predict([{ lyrics }]),
        similar: (text) => lake.similar({ text }),
      };
      const rows: string[][] = [];
      for (const [name, call] of Object.entries(calls)) {
        const command = [...SONGLAKE, name, `--text=${songs[0].lyrics}`, "--lake", dir, "--json"];
        // With no environment, since settings such as NODE_EXTRA_CA_CERTS slow every start of Node.
        const { seconds } = await medianOf(COMMANDS_PER_REPEAT * bench.options.repeats, () => measure(command, {}));
        const times: number[] = [];
        for (let turn = 0; turn <= CALLS_PER_REPEAT * bench.options.repeats; turn++) {
          const start = performance.now();
          await call(songs[turn % songs.length].lyrics);
          times.push((performance.now() - start) / 1000);
        }
        const later = median(times.slice(1));
        const share = `1/${count(Math.floor(seconds / later))}`;
        rows.push([
          `\`${name}\``,
          milliseconds(seconds),
          milliseconds(times[0]),
          `${(1000 * later).toFixed(2)} ms`,
          share,
        ]);
      }
      await lake.close();
      return table(["One song", "Command", "First call", "Later calls", "Against the command"], rows);
    });
  },
};
