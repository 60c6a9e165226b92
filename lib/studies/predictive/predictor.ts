import { DenseModel } from "../../ml/dense/model.ts";
import { likeliestClasses } from "../../ml/evaluation/metrics.ts";
import type { Features, Model } from "../../ml/learner.ts";
import { TextModel } from "../../ml/text/linear.ts";
import type { Prediction, Predictor, StoredModel } from "../study.ts";
import type { DriverStyle, RowKind } from "./description.ts";
import { driversOf } from "./drivers.ts";
import { loadTasks } from "./saved.ts";

const NOTHING_TO_READ = {
  songs: "The text has no words outside [...] and {...}.",
  tracks: "The track has no audio features.",
};

/** A task of classes gives the label and the probabilities, and one of a quantity the value. */
export async function loadPredictor(
  from: RowKind,
  style: DriverStyle | undefined,
  stored: StoredModel,
): Promise<Predictor> {
  const [saved, describe] = await Promise.all([loadTasks(stored), from.describer()]);
  const tasks = saved.map(({ fit, ...task }) => {
    const model: Model | undefined = fit && (fit.kind === "dense" ? new DenseModel(fit) : new TextModel(fit));
    return { ...task, model };
  });
  return {
    kind: from.kind,
    predict(row, { explain }): Prediction {
      const prediction: Prediction = { label: null, probabilities: {} };
      const described = describe(row);
      if (!described) return { ...prediction, note: NOTHING_TO_READ[from.kind] };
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
      const outputs = tasks.map(({ model, labels, share, range: [least, most] = [-Infinity, Infinity] }) => {
        const raw = Array.from(model?.predict(features, 0) ?? [1, 1]);
        if (!labels) {
          prediction.value = Math.min(most, Math.max(least, raw[0]));
          return 0;
        }
        const probabilities = share === undefined ? raw : withShare(raw, share);
        const [best] = likeliestClasses(probabilities, labels.length);
        prediction.label = labels[best];
        prediction.probabilities = Object.fromEntries(labels.map((label, index) => [label, probabilities[index]]));
        return best;
      });
      if (tasks.some(({ model }) => model instanceof DenseModel && model.lacksCategory(features, "artist", 0))) {
        prediction.isOfUnknownArtist = true;
      }
      if (!explain) return prediction;
      const effects = tasks[0].model?.explain(features, 0, outputs[0], termNames) ?? new Map();
      return { ...prediction, drivers: driversOf(effects, { labels: tasks[0].labels, output: outputs[0] }, style) };
    },
  };
}

/** Bayes' rule, from two classes of equal size to their true shares. Without it, label and value would often disagree. */
function withShare([first, second]: number[], share: number): number[] {
  const probability = (second * share) / (second * share + first * (1 - share));
  return [1 - probability, probability];
}

function noText(name: string): never {
  throw new TypeError(`This kind of row has no text named "${name}".`);
}
