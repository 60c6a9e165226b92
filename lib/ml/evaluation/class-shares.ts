const MOST_ROUNDS = 1000;
const TOLERANCE = 1e-6;

export function classShares(labels: Float64Array, classes: number): number[] {
  const counts = new Array<number>(classes).fill(0);
  for (let row = 0; row < labels.length; row++) counts[labels[row]]++;
  return counts.map((count) => count / labels.length);
}

/** Bayes' rule: probabilities that hold where the classes have the shares `from`, where they have the shares `to`. */
export function withShares(probabilities: ArrayLike<number>, from: readonly number[], to: readonly number[]): number[] {
  const weights = to.map((share, label) => (from[label] > 0 ? (probabilities[label] * share) / from[label] : 0));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return total > 0 ? weights.map((weight) => weight / total) : [...to];
}

/**
 * The class shares under which these rows are likeliest, by expectation-maximisation (Saerens, Latinne and
 * Decaestecker, 2002). One made-up row a class, spread as in training, keeps a share from reaching 0 on few rows.
 */
export function estimateShares(rows: readonly ArrayLike<number>[], training: readonly number[]): number[] {
  const classes = training.length;
  let shares = [...training];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const ratios = shares.map((share, label) => (training[label] > 0 ? share / training[label] : 0));
    const expected = training.map((share) => share * classes);
    for (const row of rows) {
      let total = 0;
      for (let label = 0; label < classes; label++) total += row[label] * ratios[label];
      for (let label = 0; label < classes && total > 0; label++)
        expected[label] += (row[label] * ratios[label]) / total;
    }
    const sum = expected.reduce((all, count) => all + count, 0);
    const before = shares;
    shares = expected.map((count) => count / sum);
    if (shares.every((share, label) => Math.abs(share - before[label]) < TOLERANCE)) break;
  }
  return shares;
}
