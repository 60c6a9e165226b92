import { statSync } from "node:fs";
import { type Bench, type JobResult, MAIN_JOB, releasedCommand, runJob, type Section, SONGLAKE } from "../bench.ts";
import { count, seconds, size, table, times } from "../markdown.ts";
import { inTurns, type Measured, median } from "../measure.ts";
import { RELEASES } from "../releases.ts";

type Job = Measured<JobResult>;

/** One pair can differ by a tenth either way, so the median needs more of them. */
const PAIRS_PER_REPEAT = 3;

const stage = (job: Job, name: string): number => job.output.run.seconds[name] ?? 0;

/** Releases divide the work after Extract between their stages differently, so it is taken together. */
const TIMES: Record<string, (job: Job) => number> = {
  Clean: (job) => stage(job, "clean"),
  Extract: (job) => stage(job, "extract"),
  "Summarise, train and report": (job) => stage(job, "summarise") + stage(job, "train") + stage(job, "report"),
  "Whole run": (job) => job.seconds,
};

export const release: Section = {
  title: "The main job beside the last release",
  async run(bench: Bench): Promise<string> {
    const commit = RELEASES[RELEASES.length - 1];
    const released = releasedCommand(commit);
    const corpus = await bench.corpus(bench.megabytes(1000));
    const [before, now] = await inTurns(PAIRS_PER_REPEAT * bench.options.repeats, [released, SONGLAKE], (command) =>
      bench.inFolder((lake) => runJob(corpus, MAIN_JOB, lake, command)),
    );
    const medians = (figure: (job: Job) => number): number[] => [before, now].map((jobs) => median(jobs.map(figure)));
    const compared = (name: string, figure: (job: Job) => number, format: (value: number) => string): string[] => {
      const ratios = now.map((job, pair) => figure(job) / figure(before[pair]));
      const range = `${times(Math.min(...ratios))} to ${times(Math.max(...ratios))}`;
      return [name, ...medians(figure).map(format), times(median(ratios)), range];
    };
    return table(
      [`${size(statSync(corpus).size)} of CSV`, `Release ${commit}`, "Now", "Ratio", `In ${now.length} pairs`],
      [
        ...Object.entries(TIMES).map(([name, figure]) => compared(name, figure, seconds)),
        compared("Peak memory", (job) => job.peakBytes, size),
        ["Rows", ...medians((job) => job.output.run.rows.kept).map(count), "", ""],
        ["Accuracy", ...medians((job) => job.output.accuracy ?? Number.NaN).map((value) => value.toFixed(3)), "", ""],
      ],
    );
  },
};
