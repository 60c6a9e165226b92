import { expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { joinRows, scoresOf, softmax } from "../../../lib/ml/sparse/linear-model.ts";
import { Sgd } from "../../../lib/ml/sparse/sgd.ts";
import { countTerms } from "../../../lib/ml/sparse/term-vector.ts";
import { TfIdf } from "../../../lib/ml/sparse/tf-idf.ts";
import { denseRow } from "../../support/examples.ts";

const tfIdf = new TfIdf(new Uint32Array([1, 2, 3, 5, 8, 13]), new Float32Array([1, 2, 1.5, 4, 3, 2]), 16);
const WIDTH = tfIdf.width + 1;

it.each([2, 4, 6, 9, 13])("takes the steps of plain gradient descent, with %i classes", (classes) => {
  const random = new Random(classes);
  const learner = new Sgd(tfIdf, WIDTH, new Float32Array(classes), 8);
  const plain = { weights: new Float32Array(WIDTH * classes), intercepts: new Float32Array(classes) };
  for (let step = 0; step < 200; step++) {
    // Short rows over few buckets: some are empty, some name a column twice, and some have no term that was kept.
    const terms = countTerms(
      Array.from({ length: random.below(8) }, () => random.below(32)),
      32,
    );
    const actual = random.below(classes);
    const row = learner.load(terms);
    row.columns[terms.length] = WIDTH - 1;
    row.values[terms.length] = 0.25;
    learner.learn(terms.length + 1, actual, 0.5);

    const { columns, values } = joinRows([
      { row: tfIdf.transform(terms), width: tfIdf.width },
      { row: denseRow([0.25]), width: 1 },
    ]);
    softmax(scoresOf(plain, { columns, values })).forEach((probability, label) => {
      const change = 0.5 * (Number(label === actual) - probability);
      plain.intercepts[label] += 0.05 * change;
      for (const [cell, column] of columns.entries()) plain.weights[column * classes + label] += change * values[cell];
    });
  }
  const { weights, intercepts } = learner.model();
  expect([...weights, ...intercepts]).toEqual(
    [...plain.weights, ...plain.intercepts].map((value) => expect.closeTo(value, 4)),
  );
});
