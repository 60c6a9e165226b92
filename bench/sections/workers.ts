import { type Bench, runJob, type Section } from "../bench.ts";
import { runFloor } from "../floor.ts";
import { seconds, size, table, times } from "../markdown.ts";
import { inTurns, median } from "../measure.ts";

/** Seconds, by the name of the table's row. */
type Times = Record<string, number>;

/** A stage of a few seconds varies so much that its median needs more pairs. */
const SHORT_MEGABYTES = 1000;
const SHORT_PAIRS_PER_REPEAT = 3;

export const workers: Section = {
  title: "One worker against two",
  async run(bench: Bench): Promise<string> {
    const tables: string[] = [];
    for (const megabytes of bench.options.megabytes ?? [1000, 9000]) tables.push(await tableOn(bench, megabytes));
    return tables.join("\n\n");
  },
};

/** Each pair of runs gives a speed-up. */
async function tableOn(bench: Bench, megabytes: number): Promise<string> {
  const corpus = await bench.corpus(megabytes);
  const pairs = bench.options.repeats * (megabytes <= SHORT_MEGABYTES ? SHORT_PAIRS_PER_REPEAT : 1);
  const [one, two] = await inTurns(pairs, [1, 2], (count) => timesWith(bench, corpus, count));
  const rows = Object.keys(one[0]).map((name) => {
    const speedUps = one.map((run, pair) => run[name] / two[pair][name]);
    return [
      name,
      seconds(median(one.map((run) => run[name]))),
      seconds(median(two.map((run) => run[name]))),
      times(median(speedUps)),
      `${times(Math.min(...speedUps))} to ${times(Math.max(...speedUps))}`,
    ];
  });
  return table([size(megabytes * 1e6), "One worker", "Two workers", "Speed-up", `In ${pairs} pairs`], rows);
}

async function timesWith(bench: Bench, corpus: string, count: number): Promise<Times> {
  const job = await bench.inFolder((lake) => runJob(corpus, ["--studies", "none", "--workers", `${count}`], lake));
  const floor = await bench.inFolder((folder) => runFloor(bench, corpus, folder, count));
  const { clean, extract } = job.output.run.seconds;
  return {
    Clean: clean,
    Extract: extract,
    "Both Map stages": clean + extract,
    "Floor, in separate processes": floor.seconds,
  };
}
