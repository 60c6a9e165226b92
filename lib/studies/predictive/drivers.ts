import type { LakeData } from "../../lake/lake-data.ts";
import type { Model, Rows } from "../../ml/learner.ts";
import { relativeWeight } from "../../ml/sparse/linear-model.ts";
import { columnNames, TextModel } from "../../ml/text/linear.ts";
import type { Driver } from "../study.ts";
import type { DriverStyle, RowKind } from "./description.ts";
import type { Evaluation, Problem } from "./evaluate.ts";

/** Among many classes, a list by weight alone would be of words that five songs have. So `for` weighs them by their use. */
const TELLING_WORDS: Record<DriverStyle, { words: number; songsRead: number; weigh(idf: number): number }> = {
  for: { words: 15, songsRead: 1000, weigh: (idf) => idf * Math.exp(-idf / 2) },
  "for and against": { words: 10, songsRead: 2000, weigh: () => 1 },
};
const DRIVERS_OF_A_PREDICTION = 10;
const FEWEST_SONGS_PER_CLASS = 20;

/** The strongest of the effects on one output. Those on a quantity keep their signs. */
export function driversOf(
  effects: ReadonlyMap<string, number>,
  { labels, output }: { labels?: readonly string[]; output: number },
  style: DriverStyle = "for",
): Driver[] {
  const showsAgainst = !labels || (style === "for and against" && labels.length === 2);
  return Array.from(effects, ([feature, weight]) => ({ feature, weight }))
    .filter(({ weight }) => weight > 0 || (weight < 0 && showsAgainst))
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
    .slice(0, DRIVERS_OF_A_PREDICTION)
    .map(({ feature, weight }) =>
      labels
        ? { feature, weight: Math.abs(weight), label: labels[weight > 0 ? output : 1 - output] }
        : { feature, weight },
    );
}

/** Gives the results of the models of a text the words that speak most for each class, or for more and for less. */
export async function addTellingWords(
  data: LakeData,
  { wording, positions }: { wording: NonNullable<RowKind["wording"]>; positions: Rows },
  { problem, evaluation, final }: { problem: Problem; evaluation: Evaluation; final: Model },
  style: DriverStyle = "for",
): Promise<void> {
  const { words, songsRead, weigh } = TELLING_WORDS[style];
  const { labels, examples } = problem;
  const sides = labels?.map((label, output) => ({ label, output, sign: 1 })) ?? [
    { label: "less", output: 0, sign: -1 },
    { label: "more", output: 0, sign: 1 },
  ];
  let names: [number, string][] | undefined;
  for (const [index, result] of evaluation.models.entries()) {
    const model = style === "for" ? result.selected && final : evaluation.fitted[index];
    const parts = model instanceof TextModel ? model.parts : [];
    const part = parts.find(({ encoding }) => "text" in encoding && encoding.text === wording.text);
    const tfIdf = part?.encoder.tfIdf;
    if (!tfIdf) continue;
    if (!names) {
      // Each class's first songs are enough to meet the words that matter.
      const quotas = Array<number>(examples.outputs).fill(
        Math.max(FEWEST_SONGS_PER_CLASS, songsRead / examples.outputs),
      );
      const rows = problem.rows
        .filter((row) => quotas[labels ? examples.targets[row] : 0]-- > 0)
        .map((row) => positions[row]);
      names = await wording.names(data, rows);
    }
    const columns = [...columnNames(tfIdf, names)];
    const telling = sides.flatMap(({ label, output, sign }) =>
      columns
        .map(([column, feature]) => ({
          label,
          feature,
          weight: sign * relativeWeight(part.linear, column, output) * weigh(tfIdf.idf[column]),
        }))
        .filter(({ weight }) => weight > 0)
        .sort((a, b) => b.weight - a.weight)
        .slice(0, words),
    );
    result.drivers = [...(result.drivers ?? []), ...telling];
  }
}
