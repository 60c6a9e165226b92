import type { Corpus } from "../studies/words/corpus.ts";
import type { Calls } from "./calls.ts";
import { Latest } from "./latest.ts";
import type { ModelCache } from "./model-cache.ts";
import type { LakeClient } from "./types.ts";

/** The methods that the HTTP API has on Lambda too. None of them needs a laptop's engine or workers. */
export type Questions = Pick<LakeClient, "search" | "trend" | "distinctive" | "similar" | "predict">;

export function questionsOf(calls: Calls, models: ModelCache): Questions {
  const index = new Latest<Corpus>();
  return {
    predict: (input, options = {}) =>
      calls.run(options, async (call) => (await import("./predict.ts")).predict(call, models, input, options)),
    similar: (song, options = {}) =>
      calls.run(options, async (call) => (await import("./similar.ts")).similar(call, models, song, options)),
    search: (phrase, options = {}) =>
      calls.run(options, async (call) => (await import("./words.ts")).search(call, index, phrase, options)),
    trend: (terms, options = {}) =>
      calls.run(options, async (call) => (await import("./words.ts")).trend(call, index, terms, options)),
    distinctive: (options) =>
      calls.run(options, async (call) => (await import("./words.ts")).distinctive(call, index, options)),
  };
}
