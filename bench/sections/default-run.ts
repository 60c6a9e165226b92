import { statSync } from "node:fs";
import { basename } from "node:path";
import { type Bench, DEFAULT_RUN, type JobResult, releasedCommand, runJob, type Section, SONGLAKE } from "../bench.ts";
import { additionIn, vocabularyOf } from "../corpus.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { inTurns, type Measured, withMedianTime } from "../measure.ts";
import { RELEASES } from "../releases.ts";
import { stageTable } from "../stage-table.ts";

type Job = Measured<JobResult>;

/** About 200 KB. */
const ADDED_SONGS = 110;

export const defaultRun: Section = {
  title: "The default run, and adding to its lake",
  async run(bench: Bench): Promise<string> {
    const { first, added, addedBytes } = await firstRunAndAddition(bench);
    return stageTable("Default run", [
      [size(bench.megabytes(1000) * 1e6), first],
      [`Adding ${Math.round(addedBytes / 1000)} KB`, added],
    ]);
  },
};

/** The default run on a new lake, and then on a small file in that lake. */
export function firstRunAndAddition(bench: Bench): Promise<{ first: Job; added: Job; addedBytes: number }> {
  return bench.once("first run and addition", async () => {
    const corpus = await bench.corpus(bench.megabytes(1000));
    return bench.repeated(corpus, async (folder) => {
      const addition = await additionIn(folder, ADDED_SONGS, 1);
      const first = await runJob(corpus, DEFAULT_RUN, `${folder}/lake`);
      const added = await runJob(addition, DEFAULT_RUN, `${folder}/lake`);
      return { seconds: first.seconds, first, added, addedBytes: statSync(addition).size };
    });
  });
}

export const smallFile: Section = {
  title: "The default run on a small file",
  async run(bench: Bench): Promise<string> {
    const { file, released, now } = await smallRuns(bench);
    const row = (name: string, job: Job): string[] => [
      name,
      seconds(job.seconds),
      times(job.seconds / now.seconds),
      seconds(job.cpuSeconds),
      count(Object.values(job.output.run.studies).filter((status) => status === "trained").length),
      job.output.accuracy?.toFixed(3) ?? "-",
    ];
    return table(
      [
        `${basename(file)}, ${size(statSync(file).size)}`,
        "Whole run",
        "Against now",
        "CPU time",
        "Studies",
        "Accuracy",
      ],
      [row("Now", now), row(`Release ${RELEASES[0]}`, released)],
    );
  },
};

/** The default run on a small file, in turns with the first release. */
export function smallRuns(bench: Bench): Promise<{ file: string; released: Job; now: Job }> {
  return bench.once("small runs", async () => {
    const file = await bench.smallFile();
    const runs = await inTurns(bench.options.repeats, [releasedCommand(RELEASES[0]), SONGLAKE], (command) =>
      bench.inFolder((lake) => runJob(file, DEFAULT_RUN, lake, command)),
    );
    const [released, now] = runs.map(withMedianTime);
    return { file, released, now };
  });
}

export const realistic: Section = {
  title: "A corpus nearer the real one",
  async run(bench: Bench): Promise<string> {
    const megabytes = bench.megabytes(1000);
    const [english, mixed, unlabelled] = [
      await bench.corpus(megabytes),
      await bench.corpus(megabytes, "mixed"),
      await bench.corpus(megabytes, "unlabelled"),
    ];
    const words = [await vocabularyOf(english), await vocabularyOf(mixed), await vocabularyOf(unlabelled)];
    const { first } = await firstRunAndAddition(bench);
    const runOn = (corpus: string): Promise<Job> => bench.inFolder((lake) => runJob(corpus, DEFAULT_RUN, lake));
    return stageTable(
      `Default run, ${size(megabytes * 1e6)}`,
      [
        ["English", first],
        ["Ten languages", await runOn(mixed)],
        ["No language column", await runOn(unlabelled)],
      ],
      {
        "Different words": (_, column) => count(words[column]),
        "Time against English": (job) => times(job.seconds / first.seconds),
      },
    );
  },
};
