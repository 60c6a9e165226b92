import { DamageError, InputError, UsageError } from "../errors.ts";
import { listed, plural } from "../figures.ts";
import { readSnapshot, type Snapshot, stateOf } from "../lake/snapshot.ts";
import { Corpus } from "../studies/words/corpus.ts";
import { Phrase } from "../studies/words/phrase.ts";
import { Selection } from "../studies/words/selection.ts";
import { check, checkOptions, listOf, oneOf, TEXT, wholeNumber } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { DEFAULTS, TREND_GROUPS } from "./defaults.ts";
import type { Latest } from "./latest.ts";
import type {
  DistinctiveOptions,
  DistinctiveWord,
  SearchOptions,
  SearchResult,
  TrendOptions,
  TrendPoint,
} from "./types.ts";

/** Reading less Parquet than this takes a moment, and is worth no warning. */
const SLOW_BYTES = 10e6;

type Select = (flag: string, condition: string | undefined) => Promise<Selection | undefined>;

export async function search(
  call: Call,
  index: Latest<Corpus>,
  text: string,
  options: SearchOptions,
): Promise<SearchResult> {
  check("The phrase", text, TEXT);
  checkOptions(options, { where: TEXT, top: wholeNumber(1) });
  const { where, top = DEFAULTS.top } = options;
  const phrase = new Phrase(text);
  const { searchSongs } = await import("../studies/words/search.ts");
  return overSongs(call, index, async (corpus, select) =>
    searchSongs(corpus, phrase, { top, selection: await select("--where", where) }),
  );
}

export async function trend(
  call: Call,
  index: Latest<Corpus>,
  given: string | readonly string[],
  options: TrendOptions,
): Promise<TrendPoint[]> {
  const terms = typeof given === "string" ? [given] : given;
  check("The terms", terms, listOf(TEXT));
  if (terms.length === 0) throw new UsageError('Give a word or a phrase, as in ["whiskey", "my baby"].');
  checkOptions(options, { by: oneOf(TREND_GROUPS), where: TEXT });
  const { by = DEFAULTS.trendBy, where } = options;
  const phrases = [...new Set(terms)].map((term) => new Phrase(term));
  const { trendOf } = await import("../studies/words/trend.ts");
  const { points, ungrouped } = await overSongs(call, index, async (corpus, select) =>
    trendOf(corpus, phrases, { by, selection: await select("--where", where) }),
  );
  if (ungrouped > 0) call.warn(`Left out: ${plural(ungrouped, "song")} without a ${by === "genre" ? by : "year"}.`);
  return points;
}

export async function distinctive(
  call: Call,
  index: Latest<Corpus>,
  options: DistinctiveOptions,
): Promise<DistinctiveWord[]> {
  checkOptions(options, { where: TEXT, against: TEXT, top: wholeNumber(1) });
  const { where, against, top = DEFAULTS.topWords } = options;
  if (where === undefined) throw new UsageError(`Say which songs, as in { where: "genre = 'country'" }.`);
  const { distinctiveWords } = await import("../studies/words/distinctive.ts");
  const { words, others } = await overSongs(call, index, async (corpus, select) => {
    const chosen = await select("--where", where);
    if (!chosen?.size) throw new InputError("No song meets --where, so there are none to describe.");
    return distinctiveWords(corpus, chosen, { against: await select("--against", against), top });
  });
  if (others > 0) return words;
  const which = against === undefined ? "Every song meets --where" : "No song meets --against and not --where";
  throw new InputError(`${which}, so there are none to compare with.`);
}

/** Answers from one state of the lake, and again if a job has changed that meanwhile. */
async function overSongs<Answer>(
  call: Call,
  index: Latest<Corpus>,
  answer: (corpus: Corpus, select: Select) => Promise<Answer>,
): Promise<Answer> {
  const { buckets } = call.lake;
  for (let snapshot = await readSnapshot(buckets), isFresh = false; ; ) {
    const opening = index.get(stateOf(snapshot), () => {
      isFresh = true;
      return Corpus.open(buckets, snapshot);
    });
    const [outcome] = await Promise.allSettled([
      opening.then((corpus) => answerFrom(call, corpus.until(call.signal), answer)),
    ]);
    call.signal.throwIfAborted();
    const later = await readSnapshot(buckets);
    if (stateOf(later) !== stateOf(snapshot)) snapshot = later;
    else if (outcome.status === "fulfilled") return outcome.value;
    else {
      const { reason } = outcome;
      if (reason instanceof UsageError || (reason instanceof InputError && !(reason instanceof DamageError)))
        throw reason;
      // An index that an earlier call opened may have been damaged since.
      index.clear();
      if (!isFresh) continue;
      await requireWholeSongs(call, snapshot);
      throw reason;
    }
  }
}

async function answerFrom<Answer>(
  { lake, lakeFlag, warn }: Call,
  corpus: Corpus,
  answer: (corpus: Corpus, select: Select) => Promise<Answer>,
): Promise<Answer> {
  if (corpus.isEmpty) warn(`The lake has no songs with lyrics. Load some with: songlake run FILE${lakeFlag}`);
  if (corpus.unindexed.reduce((sum, { size }) => sum + size, 0) > SLOW_BYTES) {
    const sources = listed([...new Set(corpus.unindexed.map(({ source }) => source))]);
    warn(`${sources}: not in the index of words, so the lyrics are read. To be quick: songlake train words${lakeFlag}`);
  }
  const selections: Selection[] = [];
  const result = await answer(corpus, async (flag, condition) => {
    if (condition === undefined) return undefined;
    const selection = await Selection.of(lake.sql, flag, condition);
    selections.push(selection);
    return selection;
  });
  for (const selection of selections) selection.requireAllFound();
  if (selections[0]?.size === 0 && !corpus.isEmpty) warn("No song meets --where.");
  return result;
}

/** The Parquet reader does not know whose part it could not read. */
async function requireWholeSongs({ lake }: Call, { manifest }: Snapshot): Promise<void> {
  const [{ requireParts }, { songs }] = await Promise.all([import("../lake/parts.ts"), import("../datasets/songs.ts")]);
  await requireParts(lake.buckets, manifest.sources, [songs], true);
}
