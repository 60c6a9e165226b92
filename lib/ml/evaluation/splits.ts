import { type Examples, type Rows, rowsWhere } from "../learner.ts";
import type { Random } from "../random.ts";

export interface Fold {
  readonly train: Rows;
  readonly test: Rows;
}

/** Both columns are indexed by row number. */
export interface SplitRules {
  /** Rows of one group stay on one side. Without it, rows fall at random. */
  readonly groups?: ArrayLike<number>;
  /** Class numbers, to be spread evenly over the sides. */
  readonly classes?: ArrayLike<number>;
}

export function splitRules({ groups, targets, outputs }: Pick<Examples, "groups" | "targets" | "outputs">): SplitRules {
  return { groups, classes: outputs > 1 ? targets : undefined };
}

/** Every row is tested once. With fewer groups than folds, some folds have no rows to test. */
export function kFolds(rows: Rows, count: number, rules: SplitRules, random: Random): Fold[] {
  const sides = assignSides(rows, new Array<number>(count).fill(1 / count), rules, random);
  return Array.from({ length: count }, (_, side) => foldOf(rows, sides, side));
}

export function holdOut(rows: Rows, testShare: number, rules: SplitRules, random: Random): Fold {
  return foldOf(rows, assignSides(rows, [1 - testShare, testShare], rules, random), 1);
}

/** At most `limit` rows, drawn without replacement and kept in order. */
export function sampleRows(rows: Rows, limit: number, random: Random): Rows {
  return rows.length <= limit ? rows : random.shuffle(rows.slice()).slice(0, limit).sort();
}

/** As many rows of each class as the rarest class has, and at most `limit` in all. */
export function balance(rows: Rows, classes: ArrayLike<number>, random: Random, limit = rows.length): Rows {
  const members = membersBy(rows, (index) => classes[rows[index]]);
  const size = Math.min(Math.floor(limit / members.length), ...members.map((indexes) => indexes.length));
  const kept = members.flatMap((indexes) => random.shuffle(indexes).slice(0, size));
  return Uint32Array.from(kept, (index) => rows[index]).sort();
}

function foldOf(rows: Rows, sides: Uint8Array, testSide: number): Fold {
  return {
    train: rowsWhere(rows, (_, index) => sides[index] !== testSide),
    test: rowsWhere(rows, (_, index) => sides[index] === testSide),
  };
}

/** Assigns whole groups, the largest first, each to the side that most lacks rows of its classes. */
function assignSides(rows: Rows, shares: number[], { groups, classes }: SplitRules, random: Random): Uint8Array {
  const classOf = rows.map((row) => classes?.[row] ?? 0);
  const totals = new Float64Array(classOf.reduce((most, label) => Math.max(most, label), 0) + 1);
  for (const label of classOf) totals[label]++;
  const filled = shares.map(() => new Float64Array(totals.length));
  const sides = new Uint8Array(rows.length);

  const members = random.shuffle(membersBy(rows, (index) => groups?.[rows[index]] ?? index));
  for (const group of members.sort((a, b) => b.length - a.length)) {
    const crowding = filled.map((counts, side) => {
      let sum = 0;
      for (const index of group) sum += counts[classOf[index]] / totals[classOf[index]];
      return sum / shares[side];
    });
    const side = leastCrowded(crowding, filled);
    for (const index of group) {
      sides[index] = side;
      filled[side][classOf[index]]++;
    }
  }
  return sides;
}

/** A tie goes to the side with the fewest rows, so that no side stays empty while groups are left. */
function leastCrowded(crowding: number[], filled: Float64Array[]): number {
  const size = (side: number): number => filled[side].reduce((sum, count) => sum + count, 0);
  let best = 0;
  for (let side = 1; side < crowding.length; side++) {
    if ((crowding[side] - crowding[best] || size(side) - size(best)) < 0) best = side;
  }
  return best;
}

function membersBy(rows: Rows, keyAt: (index: number) => number): number[][] {
  const members = new Map<number, number[]>();
  for (let index = 0; index < rows.length; index++) {
    const key = keyAt(index);
    const indexes = members.get(key);
    if (indexes) indexes.push(index);
    else members.set(key, [index]);
  }
  return [...members.values()];
}
