import { secondsInCloud } from "../../lib/pipeline/jobs/cost.ts";
import type { Stage } from "../../lib/pipeline/jobs/job.ts";
import { sumUsage } from "../../lib/pipeline/jobs/usage.ts";
import { LAMBDA_SECONDS, TIMEOUTS } from "../../lib/pipeline/resources.ts";
import { type Bench, type JobResult, runJob, type Section, SONGLAKE } from "../bench.ts";
import { zipOf } from "../corpus.ts";
import { seconds, size, table } from "../markdown.ts";
import { onOneCore } from "../measure.ts";
import { largeRun } from "./growth.ts";

/** The stages that one task does alone and that grow with the file, with the seconds that AWS gives that task. */
const LIMITS: [Stage, number][] = [
  ["plan", LAMBDA_SECONDS],
  ["deduplicate", LAMBDA_SECONDS],
  ["train", TIMEOUTS.training],
  ["gather", LAMBDA_SECONDS],
];

export const serial: Section = {
  title: "What stays serial",
  async run(bench: Bench): Promise<string> {
    const [usual, large] = [bench.megabytes(1000), bench.megabytes(9000)];
    // A plain file is not unpacked, and Kaggle's comes as a zip.
    const zip = await zipOf(await bench.corpus(usual));
    // Unpack would inflate, hash and write on several cores, and its function has one.
    const zipped = await bench.repeated(zip, (lake) => runJob(zip, ["--studies", "none"], lake, onOneCore(SONGLAKE)));
    const { output } = await largeRun(bench);
    return table(
      ["Stage", "Of", "Here", "On AWS, estimated", "Limit", "Met at about"],
      [
        rowOf("unpack", LAMBDA_SECONDS, zipped.output, usual),
        ...LIMITS.map(([stage, limit]) => rowOf(stage, limit, output, large)),
      ],
    );
  },
};

function rowOf(stage: Stage, limit: number, { run, usage }: JobResult, megabytes: number): string[] {
  const estimate = secondsInCloud(stage, sumUsage([usage[stage]]));
  const reach = `${Math.round((megabytes * limit) / estimate / 1000)} GB`;
  return [stage, size(megabytes * 1e6), seconds(run.seconds[stage]), seconds(estimate), `${limit / 60} min`, reach];
}
