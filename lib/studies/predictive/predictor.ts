import { DenseModel } from "../../ml/dense/model.ts";
import { withShares } from "../../ml/evaluation/class-shares.ts";
import { likeliestClasses } from "../../ml/evaluation/metrics.ts";
import type { Features, Model } from "../../ml/learner.ts";
import { TextModel } from "../../ml/text/linear.ts";
import type { ModelCard, Prediction, Predictor, StoredModel } from "../study.ts";
import { abstainer, JUDGED_TEXT } from "./abstain.ts";
import type { DriverStyle, RowKind } from "./description.ts";
import { driversOf } from "./drivers.ts";
import { loadTasks, type SavedTask } from "./saved.ts";

const BALANCED = [0.5, 0.5];

/** A task of classes gives the label and the probabilities, and one of a quantity the value. */
export async function loadPredictor(
  from: RowKind,
  style: DriverStyle | undefined,
  stored: StoredModel,
): Promise<Predictor> {
  const [tasks, describe] = await Promise.all([loadTasks(stored), from.describer()]);
  const models = tasks.map(({ fit }): Model | undefined => {
    return fit && (fit.kind === "dense" ? new DenseModel(fit) : new TextModel(fit));
  });
  const classes = classesOf(tasks, stored.card);
  const knownWords = tasks.find((task) => task.knownWords)?.knownWords;
  const reasonToAbstain = knownWords && abstainer(knownWords);
  return {
    kind: from.kind,
    inputs: from.inputs,
    classes,
    neverAbstains: !knownWords && tasks.some(readsText),
    predict(row, { explain, shares }): Prediction {
      const described = describe(row);
      if (!described) return { label: null, probabilities: {}, note: from.nothingToRead };
      const note = reasonToAbstain?.(described);
      if (note) return { label: null, probabilities: {}, note, hasAbstained: true };
      const { values, text = noText, termNames = noText } = described;
      const columns = new Map<string, Float32Array>();
      const features: Features = {
        text,
        column(name) {
          const column = columns.get(name) ?? Float32Array.of(from.measure(name).of(values));
          columns.set(name, column);
          return column;
        },
      };
      const outputs = models.map((model) => model?.predict(features, 0));
      const prediction = predictionOf(tasks, outputs, classes && shares && { from: classes.shares, to: shares });
      if (models.some((model) => model instanceof DenseModel && model.lacksCategory(features, "artist", 0))) {
        prediction.isOfUnknownArtist = true;
      }
      if (!explain) return prediction;
      const { labels } = tasks[0];
      const output = labels?.indexOf(prediction.label ?? "") ?? 0;
      const effects = models[0]?.explain(features, 0, output, termNames) ?? new Map();
      return { ...prediction, drivers: driversOf(effects, { labels, output }, style) };
    },
  };
}

/** What the outputs of each task's model say together. A task without a model has none. */
export function predictionOf(
  tasks: readonly SavedTask[],
  outputs: readonly (ArrayLike<number> | undefined)[],
  shift?: { from: readonly number[]; to: readonly number[] },
): Prediction {
  const prediction: Prediction = { label: null, probabilities: {} };
  for (const [index, { labels, share, range: [least, most] = [-Infinity, Infinity] }] of tasks.entries()) {
    const raw = outputs[index] ?? BALANCED;
    if (!labels) {
      prediction.value = Math.min(most, Math.max(least, raw[0]));
      continue;
    }
    // Without this, the label and the value would often disagree.
    const unbalanced = share === undefined ? raw : withShares(raw, BALANCED, [1 - share, share]);
    const probabilities = shift ? withShares(unbalanced, shift.from, shift.to) : unbalanced;
    prediction.label = labels[likeliestClasses(probabilities, labels.length)[0]];
    prediction.probabilities = Object.fromEntries(labels.map((label, at) => [label, probabilities[at]]));
  }
  return prediction;
}

function classesOf(tasks: readonly SavedTask[], card: ModelCard): Predictor["classes"] {
  const { labels, share, shares } = tasks.find((task) => task.labels) ?? {};
  if (!labels) return undefined;
  if (share !== undefined) return { labels, shares: [1 - share, share] };
  if (shares) return { labels, shares };
  // An older model has only the counts of its held-out rows, where a rare class may have none.
  const heldOut = card.models.find(({ selected, classes }) => selected && classes)?.classes;
  const counts = labels.map((_, label) => (heldOut?.[label].rows ?? 0) + 1);
  const total = counts.reduce((sum, rows) => sum + rows, 0);
  return { labels, shares: counts.map((rows) => rows / total) };
}

function readsText({ fit }: SavedTask): boolean {
  return fit?.kind === "text" && fit.parts.some(({ encoding }) => "text" in encoding && encoding.text === JUDGED_TEXT);
}

function noText(name: string): never {
  throw new TypeError(`This kind of row has no text named "${name}".`);
}
