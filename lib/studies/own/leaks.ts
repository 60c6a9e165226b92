import { meanOf } from "../../ml/dense/table.ts";
import { sampleRows } from "../../ml/evaluation/splits.ts";
import type { Examples, Rows, Text } from "../../ml/learner.ts";
import type { Random } from "../../ml/random.ts";
import { hashOf } from "../../ml/sparse/term-vector.ts";
import { termHash } from "../../text/terms.ts";

/** A feature that alone leaves less than this share of a guess's error gives the label away. */
const MOST_ERROR_LEFT = 0.1;
/** So does a word that nearly all the rows of a class have, and hardly any other. */
const LEAST_PRECISION_AND_RECALL = 0.95;
const FEWEST_ROWS_OF_A_CLASS = 10;
const MOST_ROWS = 5000;

export function rowsToCheck({ sample }: Examples, random: Random): Rows {
  return sampleRows(sample, MOST_ROWS, random);
}

/** Whether a row's label is nearly always that of the next row in the order of this column. */
export function columnGivesAway(
  column: Float32Array,
  { targets, outputs }: Examples,
  rows: Rows,
  random: Random,
): boolean {
  // Equal values must not stay in the file's order, which may be that of the label.
  const shuffled = [...random.shuffle(rows.slice())].filter((row) => !Number.isNaN(column[row]));
  const error = (order: number[]): number =>
    meanOf(
      order.slice(1).map((row, before) => {
        const [own, other] = [targets[row], targets[order[before]]];
        return outputs === 1 ? (own - other) ** 2 : Number(own !== other);
      }),
    );
  return (
    2 * shuffled.length >= rows.length &&
    error(shuffled.toSorted((a, b) => column[a] - column[b])) < MOST_ERROR_LEFT * error(shuffled)
  );
}

/** A term that marks one class, with that class and a row that has it. */
export function markingTerm(
  text: Text,
  { targets, outputs }: Examples,
  rows: Rows,
): { hash: number; label: number; row: number } | undefined {
  const everywhere = countRows(text, rows);
  for (let label = 0; label < outputs; label++) {
    const own = rows.filter((row) => targets[row] === label);
    if (own.length < FEWEST_ROWS_OF_A_CLASS) continue;
    for (const [hash, { count, row }] of countRows(text, own)) {
      const others = (everywhere.get(hash)?.count ?? count) - count;
      const isRareElsewhere =
        others <= (1 - LEAST_PRECISION_AND_RECALL) * Math.min(own.length, rows.length - own.length);
      if (count >= LEAST_PRECISION_AND_RECALL * own.length && isRareElsewhere) return { hash, label, row };
    }
  }
  return undefined;
}

/** Whether most rows have their quantity as a word of the text. */
export function textStatesQuantity(text: Text, { targets }: Examples, rows: Rows): boolean {
  const stating = rows.filter((row) => {
    const hash = termHash(String(Math.trunc(targets[row])));
    return Math.abs(targets[row]) >= 10 && text.termsOf(row).some((term) => hashOf(term) === hash);
  });
  return 2 * stating.length > rows.length;
}

function countRows(text: Text, rows: Rows): Map<number, { count: number; row: number }> {
  const counts = new Map<number, { count: number; row: number }>();
  for (const row of rows) {
    for (const term of text.termsOf(row)) {
      const tally = counts.get(hashOf(term));
      if (tally) tally.count++;
      else counts.set(hashOf(term), { count: 1, row });
    }
  }
  return counts;
}
