import * as z from "zod";
import type { Kind } from "../../lake/manifest.ts";
import type { Predictor, StoredModel, Study, StudyReport } from "../study.ts";
import {
  type Description,
  EVALUATION_SETTINGS,
  type LabelledRows,
  type RowKind,
  type SettingsOf,
} from "./description.ts";
import { predictionsPass, REFIT } from "./pass.ts";

/** `settings` are the study's own, beside `seed`, `folds` and `split`. Training and predicting each load only their half. */
export function defineStudy<Selected extends LabelledRows, Own extends z.ZodRawShape = Record<never, never>>(
  study: Description<SettingsOf<Own>, Selected> & { readonly settings?: Own },
): Study<SettingsOf<Own>> {
  const { name, description, revision, report, from, joins = [] } = study;
  function applying(kind: RowKind): Pick<Study, "predictor" | "pass" | "refit"> {
    const predictor = async (model: StoredModel): Promise<Predictor> =>
      (await import("./predictor.ts")).loadPredictor(kind, study.drivers, model);
    const pass = predictionsPass(kind.table, async (model) => ({
      table: kind.table,
      predictor: await predictor(model),
      actual: study.actual?.(model.card.settings as SettingsOf<Own>),
    }));
    return { predictor, pass, refit: () => REFIT };
  }
  return {
    name,
    description,
    revision,
    report,
    inputs: [from.kind as Kind, ...joins],
    settings: z
      .object({ ...EVALUATION_SETTINGS, ...study.settings })
      .refine(({ split, testFrom }: Record<string, unknown>) => testFrom === undefined || split === "time", {
        path: ["testFrom"],
        error: "It goes with --set split=time",
      }),
    train: async (context, settings) => (await import("./train.ts")).train(study, context, settings),
    ...("describer" in from ? applying(from) : { insteadOfPredict: from.insteadOfPredict }),
  };
}

/** The finding of a study that puts songs into classes. `classes` is what they are called, such as "genres". */
export function classFinding(classes: string, rows = "songs"): StudyReport["finding"] {
  return ({ score, baseline, selected }, percent) => {
    const labels = selected.confusion?.labels ?? [];
    const feat =
      labels.length === 2
        ? ["tells ", { name: labels[0] }, " from ", { name: labels[1] }]
        : [`picks the right one of ${labels.length} ${classes}`];
    const guessing = baseline === undefined ? "" : `; guessing the commonest gets ${percent(baseline)}`;
    return {
      highlight: `${percent(score)} right`,
      sentence: ["A model ", ...feat, ` for ${percent(score)} of the ${rows} it has not seen${guessing}.`],
    };
  };
}
