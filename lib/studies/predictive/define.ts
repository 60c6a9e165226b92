import * as z from "zod";
import type { Study, StudyReport } from "../study.ts";
import { type Description, EVALUATION_SETTINGS, type LabelledRows, type SettingsOf } from "./description.ts";

/** `settings` are the study's own, beside `seed`, `folds` and `split`. Training and predicting each load only their half. */
export function defineStudy<Selected extends LabelledRows, Own extends z.ZodRawShape = Record<never, never>>(
  study: Description<SettingsOf<Own>, Selected> & { readonly settings?: Own },
): Study<SettingsOf<Own>> {
  const { name, description, revision, report, from, joins = [] } = study;
  return {
    name,
    description,
    revision,
    report,
    inputs: [from.kind, ...joins],
    settings: z
      .object({ ...EVALUATION_SETTINGS, ...study.settings })
      .refine(({ split, testFrom }: Record<string, unknown>) => testFrom === undefined || split === "time", {
        path: ["testFrom"],
        error: "It goes with --set split=time",
      }),
    train: async (context, settings) => (await import("./train.ts")).train(study, context, settings),
    ...("describer" in from
      ? { predictor: async (model) => (await import("./predictor.ts")).loadPredictor(from, study.drivers, model) }
      : { insteadOfPredict: from.insteadOfPredict }),
  };
}

/** The finding of a study that puts songs into classes. `classes` is what they are called, such as "genres". */
export function classFinding(classes: string): StudyReport["finding"] {
  return ({ score, baseline, selected }, percent) => {
    const labels = selected.confusion?.labels ?? [];
    const feat =
      labels.length === 2
        ? ["tells ", { name: labels[0] }, " from ", { name: labels[1] }]
        : [`picks the right one of ${labels.length} ${classes}`];
    const guessing = baseline === undefined ? "" : `; guessing the commonest gets ${percent(baseline)}`;
    return {
      highlight: `${percent(score)} right`,
      sentence: ["A model ", ...feat, ` for ${percent(score)} of the songs it has not seen${guessing}.`],
    };
  };
}
