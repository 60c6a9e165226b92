import type { PublishedSource } from "../../lake/manifest.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import type { Actual } from "../predictive/description.ts";
import type { Scoring } from "../predictive/pass.ts";
import { loadPredictor } from "../predictive/predictor.ts";
import type { Predictor, StoredModel } from "../study.ts";
import { columnReader, numberIn, textIn } from "./cells.ts";
import { tableOf } from "./definition.ts";
import { keyOf } from "./label.ts";
import { loadPlan } from "./plan.ts";
import { rowKindOf } from "./rows.ts";

export async function ownPredictor(definition: OwnDefinition, model: StoredModel): Promise<Predictor> {
  return loadPredictor(rowKindOf(await loadPlan(model), tableOf(definition)), undefined, model);
}

/** For the lake's own rows, which may have the label too. An own table's columns are those of `sources`. */
export async function ownScoring(
  definition: OwnDefinition,
  model: StoredModel,
  sources: readonly PublishedSource[],
): Promise<Scoring> {
  const [plan, table] = [await loadPlan(model), tableOf(definition, sources)];
  const predictor = await loadPredictor(rowKindOf(plan, table), undefined, model);
  const reader = columnReader(plan.label.name, table, new Map(plan.works));
  const labels = predictor.classes?.labels ?? [];
  const byKey = new Map(labels.map((label) => [keyOf(label, plan.label), label]));
  const rest = model.card.settings.target ? labels[0] : undefined;
  const actual: Actual = (values) => {
    const cell = reader.cell(values);
    if (cell === null) return {};
    if (plan.label.isQuantity) return { value: numberIn(cell, plan.label.decimalCommas) };
    return { label: byKey.get(keyOf(textIn(cell), plan.label)) ?? rest ?? textIn(cell) };
  };
  return { table, predictor, actual };
}
