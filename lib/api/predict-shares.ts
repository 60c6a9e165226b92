import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { InputError, UsageError } from "../errors.ts";
import { listed, plural } from "../figures.ts";
import { estimateShares } from "../ml/evaluation/class-shares.ts";
import { Random } from "../ml/random.ts";
import type { Predictor } from "../studies/study.ts";
import { quoted } from "../text/shorten.ts";
import { objectOf, type Rule } from "./arguments.ts";
import type { Call } from "./calls.ts";
import type { CleanRow } from "./predict-rows.ts";
import type { PredictOptions } from "./types.ts";

type Classes = NonNullable<Predictor["classes"]>;

const FEWEST_ROWS = 30;
/** These fix a share to about a point. */
const MOST_ROWS = 20_000;
/** Neither reading nor scoring waits for anything, so an abort would not get a turn. */
const ROWS_A_TURN = 500;
const ROUNDING = 1e-9;

const AMOUNTS = objectOf({
  expected: "a number from 0",
  accepts: (value) => typeof value === "number" && value >= 0 && Number.isFinite(value),
});

export const SHARES: Rule = {
  expected: '"estimate", or a number from 0 for each class, as in { pop: 0.7, rap: 0.3 }',
  accepts: (value) => value === "estimate" || AMOUNTS.accepts(value),
};

/** The share of each of the model's classes among the rows that `read` gives. Undefined if they are as in training. */
export async function sharesOf(
  call: Call,
  { study, shares: asked }: PredictOptions,
  predictor: Predictor,
  read: () => Promise<{ rows: AsyncIterable<CleanRow | null> }>,
): Promise<number[] | undefined> {
  if (asked === undefined) return undefined;
  const { classes } = predictor;
  if (!classes) throw new UsageError(`shares: the ${study} model estimates a quantity, and has no classes.`);
  if (asked !== "estimate") return givenShares(asked, classes);
  const shares = await estimatedShares(call, (await read()).rows, predictor, classes);
  call.emit({ type: "estimated", shares: Object.fromEntries(classes.labels.map((label, at) => [label, shares[at]])) });
  return shares;
}

/** Amounts for all the classes are scaled to add up to 1. Classes that are left out divide the rest as in training. */
function givenShares(given: Readonly<Record<string, number>>, { labels, shares }: Classes): number[] {
  const amounts = new Map<number, number>();
  for (const [name, amount] of Object.entries(given)) {
    const label = labels.includes(name) ? labels.indexOf(name) : labels.indexOf(name.toLowerCase());
    if (label < 0) {
      const classes = listed(labels.map((label) => quoted(label)));
      throw new UsageError(`shares: the model has no class ${quoted(name)}. It has ${classes}.`);
    }
    amounts.set(label, amount);
  }
  const total = [...amounts.values()].reduce((sum, amount) => sum + amount, 0);
  const others = shares.reduce((sum, share, label) => sum + (amounts.has(label) ? 0 : share), 0);
  if (others === 0) {
    if (total === 0) throw new UsageError("shares: every class has a share of 0.");
    return labels.map((_, label) => (amounts.get(label) ?? 0) / total);
  }
  if (total > 1 + ROUNDING) {
    const missing = listed(labels.filter((_, label) => !amounts.has(label)).map((label) => quoted(label)));
    throw new UsageError(
      `shares: they add up to more than 1, and leave out ${missing}. Name every class, or give fractions.`,
    );
  }
  return shares.map((share, label) => amounts.get(label) ?? (Math.max(0, 1 - total) * share) / others);
}

/** From a sample of all the rows, since files are often sorted by class. Rows that get no label do not count. */
async function estimatedShares(
  { signal }: Call,
  rows: AsyncIterable<CleanRow | null>,
  predictor: Predictor,
  { labels, shares }: Classes,
): Promise<number[]> {
  const random = new Random(1);
  const sample: (number[] | undefined)[] = [];
  let seen = 0;
  for await (const row of rows) {
    signal.throwIfAborted();
    if (!row) continue;
    if (seen % ROWS_A_TURN === 0) await yieldToEventLoop();
    const place = ++seen <= MOST_ROWS ? seen - 1 : random.below(seen);
    if (place >= MOST_ROWS) continue;
    const { label, probabilities } = predictor.predict(row, { explain: false });
    sample[place] = label === null ? undefined : labels.map((name) => probabilities[name]);
  }
  const scored = sample.filter((probabilities) => probabilities !== undefined);
  if (scored.length < FEWEST_ROWS) {
    throw new InputError(
      `The class shares cannot be estimated from ${plural(scored.length, "row")} with a label: it takes ${FEWEST_ROWS}. ` +
        "Give the shares, or leave them out.",
    );
  }
  return estimateShares(scored, shares);
}
