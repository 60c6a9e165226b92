import { type Bench, DEFAULT_RUN, type JobResult, MAIN_JOB, type Section } from "../bench.ts";
import { size } from "../markdown.ts";
import type { Measured } from "../measure.ts";
import { stageTable } from "../stage-table.ts";

type Job = Measured<JobResult>;

export const growth: Section = {
  title: "Growth with the size of the file",
  async run(bench: Bench): Promise<string> {
    const jobs: [string, Job][] = [];
    for (const megabytes of bench.options.megabytes ?? [100, 1000, 9000]) {
      jobs.push([size(megabytes * 1e6), await bench.job(await bench.corpus(megabytes), MAIN_JOB)]);
    }
    return stageTable("Main job", jobs);
  },
};

/** The default run on the largest corpus. */
export async function largeRun(bench: Bench): Promise<Job> {
  return bench.job(await bench.corpus(bench.megabytes(9000)), DEFAULT_RUN);
}

export const allStudies: Section = {
  title: "The default run on the whole corpus",
  async run(bench: Bench): Promise<string> {
    return stageTable("Default run", [[size(bench.megabytes(9000) * 1e6), await largeRun(bench)]]);
  },
};
