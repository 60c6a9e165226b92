import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { InputError, UsageError } from "../errors.ts";
import { count, listed, plural } from "../figures.ts";
import { findStudy, studyOfModel } from "../studies/index.ts";
import type { Predictor, StoredModel, Study } from "../studies/study.ts";
import { BOOLEAN, checkOptions, HEADER_RULES, isIterable, TEXT } from "./arguments.ts";
import { type Call, untilAborted } from "./calls.ts";
import { DEFAULTS } from "./defaults.ts";
import type { ModelCache } from "./model-cache.ts";
import { type CleanRow, rowsToScore } from "./predict-rows.ts";
import { SHARES, sharesOf } from "./predict-shares.ts";
import type { PredictedRow, PredictInput, Prediction, PredictionPages, PredictOptions } from "./types.ts";

interface LoadedModel {
  /** Undefined if another revision of the study made the model. */
  predictor: Predictor | undefined;
  hasValue: boolean;
}

const PAGE_ROWS = 500;
const NAMES = ["title", "artist", "source_id", "song_id", "track_id"] as const;
const QUANTITY = "The model estimates a quantity, which is the value.";
const REJECTED = {
  songs: "The row is damaged or has no lyrics.",
  tracks: "The row is damaged or has no title.",
  table: "The row is damaged.",
};

export async function predict(
  call: Call,
  models: ModelCache,
  input: PredictInput,
  options: PredictOptions,
): Promise<Prediction[]> {
  const predictions: Prediction[] = [];
  for await (const page of (await predictPages(call, models, input, options)).pages) {
    for (const { prediction } of page) predictions.push(prediction);
  }
  return predictions;
}

/** Every row is scored by the model that was current when the call began. */
export async function predictPages(
  call: Call,
  models: ModelCache,
  input: PredictInput,
  options: PredictOptions,
): Promise<PredictionPages> {
  checkOptions(options, { ...HEADER_RULES, study: TEXT, explain: BOOLEAN, shares: SHARES });
  const { study = DEFAULTS.study, explain = false } = options;
  const { predictor, hasValue } = await currentPredictor(call, models, study);
  // An estimate reads the rows twice, and a stream can be read only once.
  const source = options.shares === "estimate" && isIterable(input) ? await arrayOf(call, input) : input;
  const read = (): ReturnType<typeof rowsToScore> => rowsToScore(call, source, predictor, { ...options, study });
  const shares = await sharesOf(call, { ...options, study }, predictor, read);
  const { rows, warnings } = await read();

  let ofUnknownArtists = 0;
  let abstained = 0;
  let unseen = predictor.inputs ?? [];

  function score(row: CleanRow | null): Prediction {
    const {
      label = null,
      probabilities = {},
      value = null,
      drivers = [],
      isOfUnknownArtist = false,
      hasAbstained = false,
      note = value === null || label !== null ? undefined : QUANTITY,
    } = row ? predictor.predict(row, { explain, shares }) : { note: REJECTED[predictor.kind] };
    if (row && unseen.length > 0) unseen = unseen.filter(({ isIn }) => !isIn(row));
    if (isOfUnknownArtist) ofUnknownArtists++;
    if (hasAbstained) abstained++;
    return {
      ...namesOf(row),
      label,
      probabilities,
      ...(hasValue && { value }),
      ...(note && { note }),
      ...(explain && { drivers }),
    };
  }

  async function* pages(): AsyncGenerator<PredictedRow[]> {
    let page: PredictedRow[] = [];
    let scored = 0;
    let unlabelled = 0;
    call.signal.throwIfAborted();
    for await (const row of rows) {
      call.signal.throwIfAborted();
      const prediction = score(row);
      if ((prediction.label ?? prediction.value ?? null) === null) unlabelled++;
      page.push({ row: ++scored, title: prediction.title ?? null, artist: prediction.artist ?? null, prediction });
      if (page.length < PAGE_ROWS) continue;
      yield page;
      page = [];
      // Neither reading nor scoring waits for anything, so other calls and an abort would not get a turn.
      await yieldToEventLoop();
    }
    yield page;
    call.signal.throwIfAborted();
    const file = typeof input === "string" ? `${input}: ` : "";
    for (const warning of warnings) call.warn(file + warning);
    const share = (some: number): string => `${count(some)} of ${plural(scored, "row")}`;
    if (scored > 0 && unseen.length > 0) {
      call.warn(`${file}no row has ${listed(unseen.map(({ name }) => name))}, which the ${study} model reads.`);
    }
    if (ofUnknownArtists > 0) {
      call.warn(`${file}the model does not know the artist of ${share(ofUnknownArtists)}, and assumed an average one.`);
    }
    if (file && unlabelled > abstained) {
      const lacking = predictor.inputs
        ? "what the model reads"
        : predictor.kind === "songs"
          ? "words"
          : "audio features";
      call.warn(`${file}no label for ${share(unlabelled - abstained)}, damaged or without ${lacking}.`);
    }
    if (file && abstained > 0)
      call.warn(`${file}no label for ${share(abstained)}, whose words the model does not know.`);
    if (predictor.neverAbstains) {
      call.warn(
        `The ${study} model is from an earlier version, and labels even text that it has no evidence on. ` +
          `To make it again: songlake train ${study}${call.lakeFlag}`,
      );
    }
  }
  return { hasValue, pages: pages() };
}

async function arrayOf(call: Call, rows: Iterable<unknown> | AsyncIterable<unknown>): Promise<object[]> {
  const all: object[] = [];
  for await (const row of untilAborted(rows, call.signal)) all.push(row as object);
  return all;
}

export function requirePredictor({ lakeFlag }: Call, { name, predictor, insteadOfPredict }: Study): void {
  if (insteadOfPredict) throw new UsageError(insteadOfPredict + lakeFlag);
  if (!predictor) throw new UsageError(`The ${name} study makes no predictions.`);
}

export function noModel({ lakeFlag }: Call, name: string): InputError {
  return new InputError(
    `The lake has no ${name} model. To make one, or see what it lacks: songlake train ${name}${lakeFlag}`,
  );
}

async function currentPredictor(
  call: Call,
  models: ModelCache,
  name: string,
): Promise<{ predictor: Predictor; hasValue: boolean }> {
  requirePredictor(call, await findStudy(call.lake.buckets, name));
  const model = await models.use(name, loadPredictor, (loaded) => loaded);
  if (!model) throw noModel(call, name);
  const train = `songlake train ${name}${call.lakeFlag}`;
  if (!model.predictor) {
    throw new InputError(`The ${name} model was made by another version of Songlake. Make it again with: ${train}`);
  }
  return { ...model, predictor: model.predictor };
}

async function loadPredictor(model: StoredModel): Promise<LoadedModel> {
  const study = await studyOfModel(model.card);
  return {
    predictor: model.card.revision === study.revision ? await study.predictor?.(model) : undefined,
    hasValue: model.card.models.some(({ selected, metrics }) => selected && "r2" in metrics),
  };
}

function namesOf(row: CleanRow | null): Pick<Prediction, (typeof NAMES)[number]> {
  return Object.fromEntries(NAMES.flatMap((name) => (typeof row?.[name] === "string" ? [[name, row[name]]] : [])));
}
