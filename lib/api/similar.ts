import { InputError, UsageError } from "../errors.ts";
import { readManifest } from "../lake/manifest.ts";
import { refuseRemovedRows } from "../studies/model-store.ts";
import { NeighbourSearch, type Subject } from "../studies/similar/neighbours.ts";
import type { ModelCard, StoredModel } from "../studies/study.ts";
import { checkFields, checkOptions, oneOf, TEXT, wholeNumber } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS, SIMILARITY_MEASURES } from "./defaults.ts";
import type { ModelCache } from "./model-cache.ts";
import type { Neighbour, SimilarOptions, SimilarTo } from "./types.ts";

export async function similar(
  call: Call,
  models: ModelCache,
  song: SimilarTo,
  options: SimilarOptions,
): Promise<Neighbour[]> {
  const subject = subjectOf(song);
  checkOptions(options, { by: oneOf(SIMILARITY_MEASURES), top: wholeNumber(1) });
  const { by = DEFAULTS.by, top = DEFAULTS.top } = options;
  if (by === "sound") {
    if ("lyrics" in subject)
      throw new UsageError("Lyrics have no sound. Give the title of a track, or compare them by words or by theme.");
    return (await import("./similar-sound.ts")).similarBySound(call, { ...subject, top });
  }
  const neighbours = await models.use("similar", openSearch, async ({ search, card }) => {
    call.signal.throwIfAborted();
    refuseRemovedRows(await readManifest(call.lake.buckets), card);
    return search.nearest(subject, { by, top, onFound: (song) => call.emit({ type: "found", ...song }) });
  });
  call.signal.throwIfAborted();
  if (!neighbours) {
    const command = `songlake train similar${call.lakeFlag}`;
    const hasTracks = (await readManifest(call.lake.buckets)).sources.some(({ kind }) => kind === "tracks");
    const orElse = hasTracks ? "\nTo compare its tracks, add: --by sound" : "";
    throw new InputError(
      `The lake has no index of songs yet. Once it has two songs with words, make one with: ${command}${orElse}`,
    );
  }
  if (neighbours.length === 0) call.warn("No other song in the lake has any of these words.");
  return neighbours;
}

async function openSearch(model: StoredModel): Promise<{ search: NeighbourSearch; card: ModelCard }> {
  return { search: await NeighbourSearch.open(model), card: model.card };
}

function subjectOf(song: SimilarTo): Subject {
  checkFields("The song", song, { title: TEXT, artist: TEXT, text: TEXT });
  const { title, artist, text } = song;
  if (text !== undefined && title === undefined && artist === undefined) return { lyrics: text };
  if (text === undefined && title?.trim()) return { title, artist };
  throw new UsageError('Give either a title or lyrics, as in { title: "Dancing Queen" } or { text: "you can dance" }.');
}
