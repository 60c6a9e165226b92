import { DenseModel } from "../../ml/dense/model.ts";
import { gridSearch, permutationImportance, type Trial } from "../../ml/evaluation/search.ts";
import { type Fold, holdOut, kFolds, sampleRows, splitRules } from "../../ml/evaluation/splits.ts";
import {
  type Examples,
  type Model,
  memberOf,
  predictRows,
  type Rows,
  rowsWhere,
  valuesAt,
  without,
} from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import { type ModelResult, NotEnoughData } from "../study.ts";
import type { Candidate } from "./candidates.ts";
import type { EvaluationSettings, PredictionTask, TaskOutcome, Timeline } from "./description.ts";
import { classificationScores, regressionScores } from "./scores.ts";
import { firstTestYear, foldsFrom, validationFold } from "./time-split.ts";

/** A task with its examples, and those of their rows that it uses. */
export interface Problem extends PredictionTask {
  readonly examples: Examples;
  readonly rows: Rows;
  readonly labels?: readonly string[];
  /** With one, every split is by time. */
  readonly timeline?: Timeline;
}

export interface Evaluation extends TaskOutcome {
  /** Each of `models` as it was fitted to the first fold's training rows. */
  readonly fitted: readonly Model[];
  readonly tested: Tested;
  /** The selected model, fitted again to all the rows: the one to store. */
  final(): Promise<Model>;
}

/** The held-out rows of all folds, and a model's outputs for them side by side. */
interface Tested {
  readonly rows: Rows;
  readonly predicted: Float64Array;
}

const TEST_SHARE = 0.2;
const TUNING_FOLDS = 3;
const MOST_TUNING_ROWS = 10_000;
const MOST_IMPORTANCE_ROWS = 1000;

/**
 * Measures every candidate on held-out rows. Each fold tunes anew within its own training rows, and the model that does
 * best within those of the first fold is selected, so no figure of a test row decides anything. Where only one has the
 * role `candidate`, that one is selected.
 */
export async function evaluate(problem: Problem, settings: EvaluationSettings): Promise<Evaluation> {
  const { seed } = settings;
  const { folds, period } = splitOf(problem, settings);
  const own = problem.candidates.filter(({ role }) => role === "candidate");
  const sole = own.length === 1 ? own[0] : undefined;
  const entries = [];
  for (const candidate of problem.candidates) {
    const trial = await tune(problem, candidate, folds[0].train, { seed, scored: !sole });
    entries.push({ candidate, trial, ...(await measure(problem, candidate, trial, folds, seed)) });
  }
  const best = entries
    .filter(({ candidate }) => !candidate.isReference)
    .reduce((winner, entry) =>
      (sole ? entry.candidate === sole : entry.trial.loss < winner.trial.loss) ? entry : winner,
    );
  best.result.selected = true;
  return {
    models: entries.map(({ result }) => result),
    fitted: entries.map(({ model }) => model),
    tested: best.tested,
    rows: problem.rows.length,
    heldOut: folds.reduce((sum, { test }) => sum + test.length, 0),
    period,
    final: async () =>
      best.refit?.(problem.rows) ?? best.trial.variant.learner.fit(problem.examples, problem.rows, new Random(seed)),
  };
}

export function canSplit({ rows, examples }: Problem, { folds }: EvaluationSettings): boolean {
  return new Set(valuesAt(examples.groups, rows)).size >= Math.max(2, folds);
}

function splitOf(problem: Problem, settings: EvaluationSettings): { folds: Fold[] } & Pick<TaskOutcome, "period"> {
  const { timeline, testShare = TEST_SHARE } = problem;
  if (!timeline) return { folds: foldsOf(problem, settings) };
  const year = firstTestYear({ ...problem, timeline }, testShare, settings.testFrom);
  const folds = foldsFrom(problem.rows, timeline, year, settings.folds);
  return { folds, period: { testFrom: `${year}-01-01`, rowsBeforeTest: folds[0].train.length } };
}

/** One fold that holds out a share, or as many as asked. They are drawn among the sample: other rows always train. */
function foldsOf(
  { examples, rows: all, testShare = TEST_SHARE }: Problem,
  { folds: count, seed }: EvaluationSettings,
): Fold[] {
  const rows = rowsWhere(examples.sample, memberOf(all));
  const [rules, random] = [splitRules(examples), new Random(seed)];
  const folds = count > 1 ? kFolds(rows, count, rules, random) : [holdOut(rows, testShare, rules, random)];
  if (folds.some(({ train, test }) => train.length === 0 || test.length === 0)) {
    throw new NotEnoughData(
      `the ${rows.length} rows come from too few artists or albums to split ${Math.max(2, count)} ways. ` +
        "Add more, or let them fall on both sides with --set split=random.",
    );
  }
  return folds;
}

/** The best variant within these rows. An only one is cross-validated only if it must be `scored`. */
async function tune(
  problem: Problem,
  { variants }: Candidate,
  train: Rows,
  { seed, scored }: { seed: number; scored: boolean },
): Promise<Trial> {
  if (variants.length === 1 && !scored) return { variant: variants[0], loss: Number.NaN };
  const { examples, timeline } = problem;
  const random = new Random(seed);
  // Training rows that are too few to split by time are cross-validated like any others.
  const latest = timeline && validationFold({ ...problem, timeline, rows: train }, MOST_TUNING_ROWS);
  const folds = latest
    ? [latest]
    : kFolds(sampleRows(train, MOST_TUNING_ROWS, random), TUNING_FOLDS, splitRules(examples), random);
  const usable = folds.filter((fold) => fold.train.length > 0 && fold.test.length > 0);
  return (await gridSearch(variants, examples, usable, seed))[0];
}

/** Scores the held-out rows of all folds together. A dense model's drivers are its features' mean importances. */
async function measure(
  problem: Problem,
  candidate: Candidate,
  first: Trial,
  folds: readonly Fold[],
  seed: number,
): Promise<{ result: ModelResult; model: Model; refit: Model["refit"]; tested: Tested }> {
  const { examples, labels, headline = "accuracy" } = problem;
  const tested = Uint32Array.from(folds.flatMap(({ test }) => [...test]));
  const predicted = new Float64Array(tested.length * examples.outputs);
  const importances = new Map<string, number>();
  const random = new Random(seed);
  let filled = 0;

  async function fitAndTest({ variant }: Trial, { train, test }: Fold): Promise<Model> {
    const known = problem.timeline ? train : without(problem.rows, test);
    const model = await variant.learner.fit(examples, known, new Random(seed));
    predicted.set(predictRows(model, examples, test), filled);
    filled += test.length * examples.outputs;
    const names = model instanceof DenseModel ? model.fit.names : candidate.role === "candidate" && problem.columns;
    if (!names) return model;
    const rows = sampleRows(test, Math.ceil(MOST_IMPORTANCE_ROWS / folds.length), random);
    for (const [name, rise] of permutationImportance(model, examples, { names, rows }, random)) {
      importances.set(name, (importances.get(name) ?? 0) + rise / folds.length);
    }
    return model;
  }

  const model = await fitAndTest(first, folds[0]);
  let latest = model;
  for (const fold of folds.slice(1)) {
    const trial = await tune(problem, candidate, fold.train, { seed, scored: false });
    const fitted = await fitAndTest(trial, fold);
    if (trial.variant === first.variant) latest = fitted;
  }
  const heldOut = { actual: valuesAt(examples.targets, tested), groups: valuesAt(examples.groups, tested), seed };
  const result: ModelResult = {
    name: candidate.name,
    task: problem.name,
    role: candidate.role,
    selected: false,
    ...(labels
      ? classificationScores({ ...heldOut, labels, headline, probabilities: predicted })
      : regressionScores({ ...heldOut, predicted })),
    parameters: { ...first.variant.parameters, ...latest.parameters },
    drivers: [...importances].map(([feature, weight]) => ({ feature, weight })).sort((a, b) => b.weight - a.weight),
  };
  return { result, model, refit: latest.refit, tested: { rows: tested, predicted } };
}
