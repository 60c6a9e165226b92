import { meanOf } from "../../ml/dense/table.ts";
import { bootstrapInterval } from "../../ml/evaluation/bootstrap.ts";
import {
  accuracy,
  classScores,
  confusionCounts,
  likeliestClasses,
  logLoss,
  meanSquaredError,
  rSquared,
  type Statistic,
} from "../../ml/evaluation/metrics.ts";
import { Ranking } from "../../ml/evaluation/roc.ts";
import { Random } from "../../ml/random.ts";
import type { ModelResult } from "../study.ts";

/** The part of a model's result that its held-out predictions decide. */
export type Scores = Pick<ModelResult, "metrics" | "headline" | "classes" | "confusion" | "roc">;

/** Held-out rows. With cross-validation, those of all folds together. */
interface HeldOut {
  /** A class number or a quantity for each row. */
  actual: ArrayLike<number>;
  /** The group of each row, for the interval. */
  groups: ArrayLike<number>;
  seed: number;
}

interface Classified extends HeldOut {
  /** Of two, the second is the positive one. */
  labels: readonly string[];
  /** A row's classes side by side, row after row. */
  probabilities: ArrayLike<number>;
  headline: "accuracy" | "auc";
}

const ROC_POINTS = 100;
const ROC_PRECISION = 1e4;

/** With two labels, precision, recall, F1 and AUC are those of the positive one; with more, means over the labels. */
export function classificationScores(heldOut: Classified): Scores {
  const { labels, actual, probabilities, headline } = heldOut;
  const predicted = likeliestClasses(probabilities, labels.length);
  const counts = confusionCounts(actual, predicted, labels.length);
  const classes = classScores(counts).map((scores, index) => ({ label: labels[index], ...scores }));
  const seen = classes.filter(({ rows }, index) => rows > 0 || counts.some((row) => row[index] > 0));
  const positives = labels.length === 2 ? classes.slice(1) : seen;
  const rankings = positives
    .filter(({ rows }) => rows > 0 && rows < actual.length)
    .map(({ label }) => ({ label, ranking: rankingOf(heldOut, labels.indexOf(label)) }));
  const statistics: Record<Classified["headline"], Statistic> = {
    accuracy: accuracy(actual, predicted),
    auc: (weights) => meanOf(rankings.map(({ ranking }) => ranking.auc(weights))),
  };
  const metric = rankings.length > 0 ? headline : "accuracy";
  return {
    metrics: {
      accuracy: statistics.accuracy(),
      macroF1: meanOf(seen.map(({ f1 }) => f1)),
      precision: meanOf(positives.map(({ precision }) => precision)),
      recall: meanOf(positives.map(({ recall }) => recall)),
      f1: meanOf(positives.map(({ f1 }) => f1)),
      ...(rankings.length > 0 && { auc: statistics.auc() }),
      logLoss: logLoss(actual, probabilities)(),
    },
    headline: headlineOf(metric, statistics[metric], heldOut),
    classes,
    confusion: { labels: [...labels], counts },
    roc: rankings.map(({ label, ranking }) => ({
      label,
      points: ranking.curve(ROC_POINTS).map(([x, y]) => [rounded(x), rounded(y)]),
    })),
  };
}

export function regressionScores(heldOut: HeldOut & { predicted: ArrayLike<number> }): Scores {
  const r2 = rSquared(heldOut.actual, heldOut.predicted);
  const mse = meanSquaredError(heldOut.actual, heldOut.predicted)();
  return { metrics: { r2: r2(), mse, rmse: Math.sqrt(mse) }, headline: headlineOf("r2", r2, heldOut) };
}

function rankingOf({ actual, probabilities, labels }: Classified, label: number): Ranking {
  return new Ranking(
    new Uint8Array(actual.length).map((_, row) => Number(actual[row] === label)),
    new Float64Array(actual.length).map((_, row) => probabilities[row * labels.length + label]),
  );
}

function headlineOf(metric: string, statistic: Statistic, { groups, seed }: HeldOut): Scores["headline"] {
  return { metric, ...bootstrapInterval(statistic, groups, new Random(seed)) };
}

function rounded(rate: number): number {
  return Math.round(rate * ROC_PRECISION) / ROC_PRECISION;
}
