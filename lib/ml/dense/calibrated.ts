import { holdOut, kFolds, splitRules } from "../evaluation/splits.ts";
import { type Learner, predictRows, valuesAt } from "../learner.ts";
import { calibrate } from "../sparse/calibration.ts";
import { DenseModel, logShare } from "./model.ts";

/** Fewer rows are each predicted once, by cross-validation. Of more, one part is enough. */
const MOST_CROSS_VALIDATED_ROWS = 1000;
const FOLDS = 3;

/** Scales a dense learner's probabilities by how it does on training rows that it has not seen. A quantity stays as it is. */
export function calibrated(learner: Learner<DenseModel>): Learner<DenseModel> {
  return {
    needs: learner.needs,
    async fit(examples, rows, random) {
      const { outputs: classes, targets } = examples;
      const model = await learner.fit(examples, rows, random);
      if (classes === 1) return model;
      const rules = splitRules(examples);
      const folds =
        rows.length > MOST_CROSS_VALIDATED_ROWS
          ? [holdOut(rows, 1 / FOLDS, rules, random)]
          : kFolds(rows, FOLDS, rules, random);
      const [predicted, labels] = [[] as Float64Array[], [] as Float64Array[]];
      for (const { train, test } of folds.filter((fold) => fold.train.length > 0)) {
        predicted.push(predictRows(await learner.fit(examples, train, random), examples, test));
        labels.push(valuesAt(targets, test));
      }
      const heldOut = { scores: [joined(predicted).map(logShare)], labels: joined(labels), classes };
      const { weights, offsets } = calibrate(heldOut, { weights: [1], offsets: new Array<number>(classes).fill(0) });
      return new DenseModel({ ...model.fit, calibration: { weights, offsets } });
    },
  };
}

function joined(parts: Float64Array[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => [...part]));
}
