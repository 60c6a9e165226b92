import type { PublishedSource } from "../../lake/manifest.ts";
import type { Table } from "../../lake/table.ts";
import type { Pass } from "../pass.ts";
import { LEAST_ROWS_KEPT, type Predictor, type RefitRule, type StoredModel } from "../study.ts";
import type { Actual } from "./description.ts";

/** What gives the lake's own rows their predictions. */
export interface Scoring {
  table: Table;
  predictor: Predictor;
  /** Without it, only the rows that the model learnt from have a known label. */
  actual?: Actual;
}

export const REFIT: RefitRule = { share: 0.1, leastRows: LEAST_ROWS_KEPT };

/** Fills `predictions`, once `predict --all` has asked for it. */
export function predictionsPass(
  table: Table,
  load: (model: StoredModel, sources: readonly PublishedSource[]) => Promise<Scoring>,
): Pass<number> {
  return {
    table,
    onRequest: true,
    open: async (model) => (await import("./predict-all.ts")).openPredictions(model, load),
  };
}
