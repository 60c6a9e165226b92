import { secondsInCloud } from "../../lib/pipeline/jobs/cost.ts";
import type { Stage } from "../../lib/pipeline/jobs/job.ts";
import { sumUsage } from "../../lib/pipeline/jobs/usage.ts";
import { LAMBDA_SECONDS, TIMEOUTS } from "../../lib/pipeline/resources.ts";
import { type Bench, MAIN_JOB, runJob, type Section, SONGLAKE } from "../bench.ts";
import { zipOf } from "../corpus.ts";
import { seconds, size, table } from "../markdown.ts";
import { onOneCore } from "../measure.ts";

/** The stages that one task does alone and that grow with the file, with the seconds that AWS gives that task. */
const LIMITS: [Stage, number][] = [
  ["unpack", LAMBDA_SECONDS],
  ["plan", LAMBDA_SECONDS],
  ["deduplicate", LAMBDA_SECONDS],
  ["train", TIMEOUTS.training],
  ["summarise", LAMBDA_SECONDS],
];

export const serial: Section = {
  title: "What stays serial",
  async run(bench: Bench): Promise<string> {
    const megabytes = bench.megabytes(9000);
    // A plain file is not unpacked, and Kaggle's comes as a zip.
    const zip = await zipOf(await bench.corpus(megabytes));
    // Unpack would inflate, hash and write on several cores, and its function has one.
    const { output } = await bench.repeated(zip, (lake) => runJob(zip, MAIN_JOB, lake, onOneCore(SONGLAKE)));
    const rows = LIMITS.map(([stage, limit]) => {
      const estimate = secondsInCloud(sumUsage([output.usage[stage]]));
      const share = `${((100 * estimate) / limit).toFixed(1)}%`;
      return [stage, seconds(output.run.seconds[stage]), seconds(estimate), `${limit / 60} min`, share];
    });
    return table(
      [`${size(megabytes * 1e6)} in a zip`, "Here, on one core", "On AWS, estimated", "Limit", "Share of it"],
      rows,
    );
  },
};
