import type { Lake } from "../lake/lake.ts";
import { type Job, pendingRanges, STAGES, type Stage } from "../pipeline/jobs/job.ts";
import { countReceipts } from "../pipeline/jobs/receipts.ts";
import { trainingRequestOf } from "../pipeline/options.ts";
import { countMadeSlices } from "../pipeline/train/drafts.ts";
import type { StageProgress } from "./types.ts";

/** About how many seconds each stage takes on two cores: for any job, and for each GB of lyrics. Only the proportions count. */
const EXPECTED: Record<Stage, [fixed: number, perGb: number]> = {
  unpack: [0.2, 1],
  plan: [0.1, 0],
  clean: [0.3, 9],
  deduplicate: [0.1, 0.3],
  extract: [0.3, 5],
  publish: [0.1, 0],
  wait: [0, 0],
  train: [5, 14],
  apply: [0.5, 14],
  gather: [0.5, 1.5],
  summarise: [0.7, 3],
  report: [0.7, 0],
  finish: [0.1, 0],
};
const TRAINING_STAGES: Stage[] = ["train", "apply", "gather"];
/** Before this, a job has shown too little of its pace. */
const LEAST_SECONDS = 3;
/** A stage that is overdue, and cannot count its work, is given this much of its time again. */
const OVERTIME_SHARE = 0.25;

type Work = Pick<StageProgress, "ranges" | "slices" | "studies">;

/** How a running job stands. */
export async function progressOf(
  lake: Lake,
  job: Job,
  now: number = Date.now(),
): Promise<Omit<StageProgress, "position" | "jobs">> {
  const { id, upload, stage } = job;
  const [work, request] = await Promise.all([workOf(lake, job), trainingRequestOf(lake, job).catch(() => undefined)]);
  const seconds = (now - job.attemptStartedAt) / 1000;
  const { share, secondsLeft } = forecast(job, work, Boolean(request?.studies.length), now);
  return {
    type: "stage",
    id,
    ...(upload && { source: job.batch ? `${upload.key} and ${job.batch.length - 1} more` : upload.key }),
    stage,
    seconds,
    ...work,
    share,
    ...(seconds >= LEAST_SECONDS && stage !== "wait" && { secondsLeft }),
    queryable: job.loaded && job.runs.some(({ outcome }) => outcome === "published"),
  };
}

async function workOf({ buckets }: Lake, job: Job): Promise<Work> {
  const { stage, fitting, drafts = [] } = job;
  if (stage === "clean" || stage === "extract") {
    const total = Math.max(1, pendingRanges(job).length);
    return { ranges: { done: await countReceipts(buckets, stage, job.id), total } };
  }
  if (stage === "train")
    return { studies: [...new Set(fitting?.started)].filter((name) => !fitting?.ended.includes(name)) };
  if (stage === "gather") {
    return { studies: drafts.flatMap(({ study, version }) => (job.studies[study]?.version === version ? [] : study)) };
  }
  if (stage !== "apply" || drafts.length === 0) return {};
  const made = await Promise.all(drafts.map((draft) => countMadeSlices(buckets, draft)));
  const unfinished = drafts.filter(({ slices }, at) => made[at] < slices.length);
  const begun = unfinished.filter((draft) => made[drafts.indexOf(draft)] > 0);
  return {
    studies: (begun.length > 0 ? begun : unfinished.slice(0, 1)).map(({ study }) => study),
    slices: { done: sumOf(made), total: Math.max(1, sumOf(drafts.map(({ slices }) => slices.length))) },
  };
}

/** Scales what is expected of the stages to come by the pace of those that are over. */
function forecast(job: Job, work: Work, trains: boolean, now: number): { share: number; secondsLeft: number } {
  const gigabytes = (job.upload?.size ?? 0) / 1e9;
  const expected = STAGES.map((stage) =>
    trains || !TRAINING_STAGES.includes(stage) ? EXPECTED[stage][0] + EXPECTED[stage][1] * gigabytes : 0,
  );
  const at = STAGES.indexOf(job.stage);
  const counted = work.ranges ?? work.slices;
  const part = counted ? Math.min(1, counted.done / counted.total) : 0;
  const inStage = Math.max(0, now - job.stageStartedAt) / 1000;
  const done = sumOf(expected.slice(0, at)) + part * expected[at];
  const worked = sumOf(STAGES.slice(0, at).map((stage) => (stage === "wait" ? 0 : (job.seconds[stage] ?? 0))));
  // A second on either side keeps the first stages, which take next to none, from setting the pace.
  const pace = (1 + worked + (part > 0 ? inStage : 0)) / (1 + done);
  const leftInStage =
    part > 0 ? (inStage * (1 - part)) / part : Math.max(pace * expected[at] - inStage, OVERTIME_SHARE * inStage);
  const within = counted ? part : inStage / (inStage + leftInStage || 1);
  return {
    share: (sumOf(expected.slice(0, at)) + within * expected[at]) / sumOf(expected),
    secondsLeft: Math.ceil(leftInStage + pace * sumOf(expected.slice(at + 1))),
  };
}

function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
