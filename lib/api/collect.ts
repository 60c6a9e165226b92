import { collectLyrics } from "../acquire/collect/collect.ts";
import { COLLECTED_SOURCE } from "../acquire/collect/lyrics-file.ts";
import { sampleCharts } from "../acquire/collect/sample.ts";
import { GeniusClient } from "../acquire/genius/client.ts";
import { plural } from "../figures.ts";
import { studyNames } from "../studies/index.ts";
import { BOOLEAN, checkOptions, listOf, type Rule, wholeNumber } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS, SLOWEST_RATE } from "./defaults.ts";
import { chosenStudies, run, STUDIES } from "./run.ts";
import type { Collection, CollectOptions, Run } from "./types.ts";

const RATE: Rule = {
  expected: `a number from ${SLOWEST_RATE}`,
  accepts: (value) => typeof value === "number" && value >= SLOWEST_RATE,
};

export async function collect(call: Call, options: CollectOptions): Promise<Collection & { runs: Run[] }> {
  checkOptions(options, {
    years: listOf(wholeNumber(0)),
    perYear: wholeNumber(1),
    seed: wholeNumber(0),
    rate: RATE,
    retryMissing: BOOLEAN,
    studies: STUDIES,
  });
  const { years, perYear = DEFAULTS.perYear, seed = DEFAULTS.seed, rate = DEFAULTS.rate, retryMissing } = options;
  const studies = chosenStudies(options.studies, await studyNames(call.lake.buckets));
  const genius = new GeniusClient(process.env, rate, call.warn, call.signal);
  const songs = await sampleCharts(call.lake.sql, { years, perYear, seed, warn: call.warn });
  call.warn(`Collecting ${plural(songs.length, "song")}. Lyrics are copyrighted, and Genius's terms of use apply.`);
  const { found, notFound, file, lost } = await collectLyrics(call.lake.buckets.cleaned, genius, songs, {
    retryMissing,
    onSong(done, found) {
      call.signal.throwIfAborted();
      call.emit({ type: "lookup", done, total: songs.length, found });
    },
  });
  if (lost > 0) {
    call.warn(
      `The kept answer for ${plural(lost, "song")} is damaged, and is left out. Collect the earlier years again to get it back.`,
    );
  }
  const collection = { asked: songs.length, found, missing: notFound.length, notFound };
  call.emit({ type: "collected", ...collection });
  const { runs } = file ? await run(call, [{ name: COLLECTED_SOURCE, content: file }], { studies }) : { runs: [] };
  return { ...collection, runs };
}
