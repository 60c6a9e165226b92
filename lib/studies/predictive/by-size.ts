import * as z from "zod";
import { UsageError } from "../../errors.ts";

/** A blend's time and memory grow with the words, and past a few classes with the classes too. */
const BLEND_WORDS = 3_000_000;
const BLEND_WORDS_TIMES_CLASSES = 24_000_000;
/** How many times those limits `--set model=blend` may ask for. */
const BLEND_STRETCH = 10;

export const MODEL_SETTING = z
  .enum(["auto", "blend", "streamed"])
  .default("auto")
  .describe("blend is the more accurate and holds the lyrics in memory; streamed takes any size; auto goes by size.");

/** Whether a study learns from so many words with the streamed learner. `what` is what it predicts, as in "7 genres". */
export function isStreamed(
  model: z.output<typeof MODEL_SETTING>,
  { words, outputs }: { words: number; outputs: number },
  { study, what }: { study: string; what: string },
): boolean {
  const limit = Math.floor(Math.min(BLEND_WORDS, BLEND_WORDS_TIMES_CLASSES / outputs));
  if (model === "streamed" || (model === "auto" && words > limit)) return true;
  if (words <= BLEND_STRETCH * limit) return false;
  throw new UsageError(
    `${study}: a blend of ${what} takes ${BLEND_STRETCH * limit} words at most, and these ` +
      `songs have ${words}. Use --set model=streamed.`,
  );
}
