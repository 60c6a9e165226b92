import type { Table } from "../../lake/table.ts";
import { calibrated } from "../../ml/dense/calibrated.ts";
import { denseLearner, type Method } from "../../ml/dense/model.ts";
import { blendLearner } from "../../ml/text/blend.ts";
import { type Feature, splines, tfIdf } from "../../ml/text/encodings.ts";
import { streamedLearner } from "../../ml/text/streamed.ts";
import { boostedTrees } from "../../ml/trees/learners.ts";
import { JUDGED_TEXT } from "../predictive/abstain.ts";
import { isStreamed } from "../predictive/by-size.ts";
import { type Candidate, candidate, deepForest, linear, majority, mean, only } from "../predictive/candidates.ts";
import type { PredictionTask } from "../predictive/description.ts";
import { lyricFamilies, style } from "../predictive/songs.ts";
import { shortName } from "./definition.ts";
import { featuresIn } from "./plan.ts";
import { readsLyrics, textOf } from "./rows.ts";
import type { OwnRows } from "./select.ts";
import type { OwnSettings } from "./settings.ts";

const KNOTS = 5;
const COSTS = [0.03, 0.3, 3];
/** With more than two classes each has its own trees, and they share this many. */
const TREES = { inAll: 400, fewest: 10, most: 100 };
const MOST_BOOSTED_CLASSES = 20;
const BOOST = { rounds: 150, learningRate: 0.05, depth: 4, leastLeafRows: 10 };

/** With a long text, the blend or the streamed model by size. Otherwise a linear model, a forest and boosted trees compete. */
export function taskOf(study: string, selected: OwnRows, table: Table, settings: OwnSettings): PredictionTask {
  const { plan, labels } = selected;
  const numbers = featuresIn(plan, "number");
  const curves = numbers.length > 0 ? [splines(Object.fromEntries(numbers.map((name) => [name, KNOTS])))] : [];
  const terms = featuresIn(plan, "text", "category").map((name) => tfIdf(textOf(name)));
  const candidates =
    featuresIn(plan, "main").length > 0
      ? [ofText(study, selected, settings, { style: readsLyrics(plan, table) ? [style] : [], curves, terms })]
      : [candidate("linear", linear([...curves, ...terms], COSTS)), ...ofTrees(selected)];
  return {
    name: shortName(plan.label.name),
    candidates: [labels ? majority : mean, ...candidates],
    ...(featuresIn(plan, "main").length === 0 && { columns: numbers }),
  };
}

function ofText(
  study: string,
  { words, labels }: OwnRows,
  { model }: OwnSettings,
  beside: Record<string, Feature[]>,
): Candidate {
  const what = labels ? `${labels.length} classes` : "a quantity";
  return isStreamed(model, { words, outputs: labels?.length ?? 1 }, { study, what })
    ? candidate("streamed", only(streamedLearner(JUDGED_TEXT, { beside })))
    : candidate("blend", only(blendLearner({ ...lyricFamilies(), ...beside })));
}

/** Trees know a category by its mean target, which only a quantity or two classes have. */
function ofTrees({ plan, labels }: OwnRows): Candidate[] {
  const formulas = labels && labels.length > 2 ? labels.length : 1;
  const categories = formulas === 1 ? featuresIn(plan, "category") : [];
  const columns = [...featuresIn(plan, "number"), ...categories];
  if (columns.length === 0) return [];
  const trees = Math.max(TREES.fewest, Math.min(TREES.most, Math.round(TREES.inAll / formulas)));
  const of = (name: string, method: Method): Candidate =>
    candidate(name, only(calibrated(denseLearner(columns, method, categories))));
  return [
    of("forest", deepForest({ trees, leastLeafRows: 3, columnShare: 0.4 })),
    ...(formulas <= MOST_BOOSTED_CLASSES
      ? [of("boosted", boostedTrees({ ...BOOST, link: labels ? "logit" : "identity" }))]
      : []),
  ];
}
