import { meanOf } from "../../ml/dense/table.ts";
import { classShares } from "../../ml/evaluation/class-shares.ts";
import { balance } from "../../ml/evaluation/splits.ts";
import { allRows, type Examples, joinNeeds } from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import type { StudyContext, StudyResult } from "../study.ts";
import { knownWordsOf } from "./abstain.ts";
import type { Description, EvaluationSettings, LabelledRows, PredictionTask, TaskOutcome } from "./description.ts";
import { addTellingWords } from "./drivers.ts";
import { canSplit, evaluate, type Problem } from "./evaluate.ts";
import { readExamples, readGroups } from "./examples.ts";
import { saveHeldOut, type TrainedTask } from "./held-out.ts";
import { type SavedTask, saveTasks } from "./saved.ts";
import { tooFewGroups } from "./too-few-groups.ts";

const LEAST_ROWS_PER_CLASS = 10;

/** Selects the rows, reads them, evaluates each task's candidates and stores the selected ones. */
export async function train<Settings extends EvaluationSettings, Selected extends LabelledRows>(
  study: Omit<Description<Settings, Selected>, "name" | "description" | "revision">,
  { data, output }: StudyContext,
  settings: Settings,
): Promise<StudyResult> {
  const selected = await study.select(data, settings);
  const tasks = study.tasks(settings, selected);
  const variants = tasks.flatMap(({ candidates }) => candidates.flatMap(({ variants }) => variants));
  const needs = joinNeeds(variants.map(({ learner }) => learner.needs));
  const examples = await readExamples(data, study.from, selected, needs, settings);

  const trained: TrainedTask[] = [];
  for (const task of tasks) {
    const problem = problemOf(task, examples, selected, settings);
    const { labels, range } = problem;
    const share = task.threshold && meanOf(problem.examples.targets);
    if (task.threshold && (problem.rows.length < 2 * LEAST_ROWS_PER_CLASS || !canSplit(problem, settings))) {
      trained.push({ problem, saved: { labels, share } });
      continue;
    }
    if ("keys" in study.from && !canSplit(problem, settings))
      throw await tooFewGroups(data, study.from, selected.positions, settings);
    const evaluation = await evaluate(problem, settings);
    const final = await evaluation.final();
    if (!labels && settings.split === "random" && "keys" in study.from) {
      const groups = await readGroups(data, study.from, selected.positions, "grouped");
      await addGroupedR2(evaluation, { ...problem, examples: { ...examples, groups } }, settings);
    }
    if ("wording" in study.from && study.from.wording) {
      const { wording } = study.from;
      await addTellingWords(data, { ...selected, wording }, { problem, evaluation, final }, study.drivers);
    }
    const saved = {
      labels,
      range,
      share,
      shares: labels && !task.threshold ? classShares(examples.targets, labels.length) : undefined,
      knownWords: knownWordsOf(problem, needs, settings.seed),
      fit: final.fit as SavedTask["fit"],
    };
    trained.push({ problem, saved, evaluation, final });
  }
  const outcomes = trained.map(({ evaluation }) => evaluation);
  await saveTasks(
    output,
    trained.map(({ saved }) => saved),
  );
  if ("keys" in study.from)
    await saveHeldOut({ data, output }, study.from, selected, trained, study.joins !== undefined);
  await study.writeTables?.(
    output,
    selected,
    trained.map(({ final }) => final),
  );
  const [first] = outcomes;
  const warnings = (await study.warnings?.(selected, settings, examples)) ?? [];
  return {
    rows: selected.total,
    models: outcomes.flatMap((outcome) => outcome?.models ?? []),
    facts: {
      ...(study.facts?.(selected, outcomes, settings) ?? { rowsUsed: selected.positions.length }),
      ...(first?.period && { ...first.period, rowsTested: first.heldOut }),
    },
    ...("keys" in study.from && { details: { keepsHeldOut: true } }),
    ...(warnings.length > 0 && { warnings }),
  };
}

function problemOf(
  task: PredictionTask,
  examples: Examples,
  { labels, timeline: known }: LabelledRows,
  { seed, split }: EvaluationSettings,
): Problem {
  if (split === "time" && !known) throw new TypeError("A split by time needs rows with a timeline.");
  const timeline = split === "time" ? known : undefined;
  const all = allRows(examples.targets.length);
  if (!task.threshold) return { ...task, examples, rows: all, labels, timeline };
  const { above } = task.threshold;
  const targets = examples.targets.map((value) => Number(value > above));
  const rows =
    targets.includes(0) && targets.includes(1) ? balance(all, targets, new Random(seed)) : all.subarray(0, 0);
  return { ...task, examples: { ...examples, targets, outputs: 2 }, rows, labels: task.threshold.labels, timeline };
}

/** A random split lets a model recognise an album or an artist, whose rows are alike. This shows by how much. */
async function addGroupedR2({ models }: TaskOutcome, grouped: Problem, settings: EvaluationSettings): Promise<void> {
  if (!canSplit(grouped, settings)) return;
  const apart = await evaluate(grouped, settings);
  for (const [index, { metrics }] of models.entries()) metrics.r2Grouped = apart.models[index].metrics.r2;
}
