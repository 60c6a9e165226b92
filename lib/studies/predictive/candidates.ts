import { denseLearner, type Method } from "../../ml/dense/model.ts";
import type { Variant } from "../../ml/evaluation/search.ts";
import type { Learner, Parameters } from "../../ml/learner.ts";
import type { Feature } from "../../ml/text/encodings.ts";
import { linearLearner, priorLearner } from "../../ml/text/linear.ts";
import { randomForest } from "../../ml/trees/learners.ts";
import type { ModelResult } from "../study.ts";

/** A model that a study reports on. Its variants compete on training rows. */
export interface Candidate extends Pick<ModelResult, "name" | "role"> {
  readonly variants: readonly Variant[];
  /** It is measured, for comparison, and never selected. */
  readonly isReference?: boolean;
}

/** Leaves grow with the rows beyond this many, which bounds the size of a stored forest. */
const MOST_LEAVES = 4000;

/** The trivial baselines, for classes and for a quantity. */
export const majority: Candidate = { name: "majority", role: "trivial", variants: only(priorLearner) };
export const mean: Candidate = { ...majority, name: "mean" };

/** A published study's method. */
export function original(name: string, variants: readonly Variant[]): Candidate {
  return { name, role: "original", variants };
}

export function candidate(name: string, variants: readonly Variant[]): Candidate {
  return { name, role: "candidate", variants };
}

/** The one variant of a learner that has nothing to tune, or tunes itself. */
export function only(learner: Learner): Variant[] {
  return [{ parameters: {}, learner }];
}

/** A method on some columns, with each of some settings. */
export function dense<const Settings extends Parameters>(
  columns: readonly string[],
  method: (settings: Settings) => Method,
  choices: readonly Settings[],
  categorical?: readonly string[],
): Variant[] {
  return choices.map((parameters) => ({ parameters, learner: denseLearner(columns, method(parameters), categorical) }));
}

/** Logistic regression, or ridge regression for a quantity, with each of some costs. */
export function linear(
  features: readonly Feature[],
  costs: readonly number[],
  dense?: { learner: ReturnType<typeof denseLearner>; weight: number },
): Variant[] {
  return costs.map((cost) => ({ parameters: { cost }, learner: linearLearner(features, { cost, dense }) }));
}

/** A forest whose depth is limited only by the size of its leaves. */
export function deepForest(settings: { trees: number; leastLeafRows: number; columnShare: number }): Method {
  return (training, random) => {
    const leastLeafRows = Math.max(settings.leastLeafRows, Math.ceil(training.targets.length / MOST_LEAVES));
    return randomForest({ ...settings, leastLeafRows, depth: Number.POSITIVE_INFINITY })(training, random);
  };
}
