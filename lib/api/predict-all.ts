import { readModelPointers } from "../lake/model-pointers.ts";
import { findStudy } from "../studies/index.ts";
import { keepsHeldOut } from "../studies/predictive/held-out.ts";
import { checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS } from "./defaults.ts";
import { noModel, requirePredictor } from "./predict.ts";
import { runTraining } from "./train.ts";
import type { PredictAllOptions, PredictedTable } from "./types.ts";

/** The study's later models fill the table too, and so do later uploads. */
export async function predictAll(call: Call, options: PredictAllOptions): Promise<PredictedTable> {
  checkOptions(options, { study: TEXT });
  const { study = DEFAULTS.study } = options;
  const { lake, lakeFlag } = call;
  requirePredictor(call, await findStudy(lake.buckets, study));
  if (!(await readModelPointers(lake.buckets)).current[study]) throw noModel(call, study);
  const { card, slices } = await runTraining(call, study, { apply: true });
  if (!keepsHeldOut(card)) {
    call.warn(
      `The ${study} model is from an earlier version, which kept no held-out predictions, so it has seen the ` +
        `labelled rows that it scores. To make it again: songlake train ${study}${lakeFlag}`,
    );
  }
  return { study, rows: slices.reduce((sum, { summary }) => sum + Number(summary), 0) };
}
