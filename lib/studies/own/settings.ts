import * as z from "zod";
import { MODEL_SETTING } from "../predictive/by-size.ts";
import { EVALUATION_SETTINGS } from "../predictive/description.ts";
import { CLASS_RULES } from "../predictive/labels.ts";
import { sampleSetting, wholeNumber } from "../settings.ts";

export const OWN_SETTINGS = z.object({
  ...EVALUATION_SETTINGS,
  task: z
    .enum(["auto", "classes", "quantity"])
    .default("auto")
    .describe("Whether the label is classes or a quantity. auto tells from its values."),
  target: z.string().trim().default("").describe("One class to tell from all the rest. By default, every class."),
  apart: z
    .string()
    .trim()
    .default("")
    .describe("The column whose rows stay on one side of a split. By default, the artist."),
  model: MODEL_SETTING,
  minRows: wholeNumber(2, 1_000_000)
    .default(CLASS_RULES.minSongs)
    .describe("A class with fewer rows is left out; 5 by default."),
  maxClasses: wholeNumber(2, 500)
    .default(CLASS_RULES.maxClasses)
    .describe("Only so many of the commonest classes are kept; 100 by default."),
  sample: sampleSetting(40_000, "The most rows to learn from where no feature is lyrics or another long text."),
});

export type OwnSettings = z.output<typeof OWN_SETTINGS>;
