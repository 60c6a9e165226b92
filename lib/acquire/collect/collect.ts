import { InputError } from "../../errors.ts";
import type { ObjectStore } from "../../lake/objects.ts";
import { type Genius, Unanswered } from "../genius/client.ts";
import { lookUp, type Outcome } from "../genius/look-up.ts";
import { lyricsFile } from "./lyrics-file.ts";
import { Progress, remembering } from "./progress.ts";
import type { ChartSong } from "./sample.ts";

/** One song that keeps failing is its own fault. This many with none found in between are the site's. */
const MOST_FAILURES_IN_A_ROW = 3;

export interface Collection {
  found: number;
  notFound: (ChartSong & { reason: string })[];
  /** Every song with lyrics that was ever collected in this lake. Undefined if there is none. */
  file: Uint8Array | undefined;
  /** How many songs of earlier collections it lacks, since what was kept of them is damaged. */
  lost: number;
}

export interface CollectOptions {
  /** Looks again for the songs that an earlier collection did not find. */
  retryMissing?: boolean;
  onSong(done: number, found: number): void;
}

/** Looks the songs up one at a time. It keeps its progress in `store`, and goes on from there after a stop. */
export async function collectLyrics(
  store: ObjectStore,
  client: Genius,
  songs: readonly ChartSong[],
  { retryMissing, onSong }: CollectOptions,
): Promise<Collection> {
  const progress = new Progress(store);
  await progress.refresh();
  const [usual, fresh] = [0, Date.now()].map((since) => remembering(client, store, since));

  async function settle(song: ChartSong): Promise<Outcome> {
    const known = progress.outcomeOf(song);
    if (known && !(retryMissing && "reason" in known)) return known;
    const outcome = await lookUp(known ? fresh : usual, song);
    await progress.settle(song, outcome);
    return outcome;
  }

  const notFound: Collection["notFound"] = [];
  let failures: Unanswered[] = [];
  for (const [index, song] of songs.entries()) {
    try {
      const outcome = await settle(song);
      if ("reason" in outcome) notFound.push({ ...song, ...outcome });
      else failures = [];
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error instanceof InputError ? stopped(error.message) : error;
      if (failures.push(error) >= MOST_FAILURES_IN_A_ROW) throw keepsFailing(failures);
      notFound.push({ ...song, reason: `${error.message}; will be asked for again` });
    }
    onSong(index + 1, index + 1 - notFound.length);
  }
  const found = songs.length - notFound.length;
  if (found === 0 && failures.length > 0) throw keepsFailing(failures);

  // Another collect may have found songs meanwhile, and this file replaces the one that it landed.
  await progress.refresh();
  return { found, notFound, file: lyricsFile(progress.all()), lost: progress.damaged.size };
}

function keepsFailing(failures: Unanswered[]): InputError {
  return stopped(`Genius gives no usable answers: ${failures[failures.length - 1].message}.`);
}

function stopped(cause: string): InputError {
  return new InputError(
    `${cause}\nNothing was landed. The answers so far are kept, and the same command goes on from here.`,
  );
}
