import pLimit from "p-limit";
import { readDisposable, writeDocument } from "../../lake/documents.ts";
import { digest } from "../../lake/manifest.ts";
import type { ObjectStore } from "../../lake/objects.ts";
import type { Genius, Hit } from "../genius/client.ts";
import type { Outcome } from "../genius/look-up.ts";
import type { SongPage } from "../genius/page.ts";
import { type ChartSong, songKey } from "./sample.ts";

const SONGS = "_collect/songs/";
const ANSWERS = "_collect/answers/";
const READS_AT_ONCE = 32;

export interface SettledSong {
  song: ChartSong;
  outcome: Outcome;
}

/** What became of every song that was ever looked up in this lake. Each has an object, so writers cannot collide. */
export class Progress {
  /** The objects that could not be read. Their songs count as never looked up. */
  readonly damaged = new Set<string>();
  private readonly songs = new Map<string, SettledSong>();

  constructor(private readonly store: ObjectStore) {}

  /** Reads the songs that it does not know yet. */
  async refresh(): Promise<void> {
    const unknown = (await this.store.list(SONGS)).filter((key) => !this.songs.has(key));
    await pLimit(READS_AT_ONCE).map(unknown, async (key) => {
      const settled = await readDisposable<SettledSong>(this.store, key);
      if (settled) this.songs.set(key, settled);
      else this.damaged.add(key);
    });
  }

  outcomeOf(song: ChartSong): Outcome | undefined {
    return this.songs.get(objectKey(song))?.outcome;
  }

  async settle(song: ChartSong, outcome: Outcome): Promise<void> {
    await writeDocument(this.store, objectKey(song), { song, outcome });
    this.songs.set(objectKey(song), { song, outcome });
    this.damaged.delete(objectKey(song));
  }

  /** By year, and in an order that does not depend on when each was looked up. */
  all(): SettledSong[] {
    return [...this.songs]
      .sort(([keyA, a], [keyB, b]) => a.song.year - b.song.year || (keyA < keyB ? -1 : 1))
      .map(([, settled]) => settled);
  }
}

function objectKey(song: ChartSong): string {
  return `${SONGS}${songKey(song)}.json`;
}

/**
 * Keeps each answer as it arrives, so that nothing is asked twice: not after an interruption in the middle of a song,
 * and not for two songs that lead to one search or page. Answers from before `since` are asked for again.
 */
export function remembering(genius: Genius, store: ObjectStore, since: number): Genius {
  async function once<T>(request: unknown[], ask: () => Promise<T>): Promise<T> {
    const key = `${ANSWERS}${digest(...request)}.json`;
    const kept = await readDisposable<{ at: number; answer: T }>(store, key);
    if (kept && kept.at >= since) return kept.answer;
    const answer = await ask();
    await writeDocument(store, key, { at: Date.now(), answer });
    return answer;
  }
  return {
    search: (query: string, page: number): Promise<Hit[]> =>
      once(["search", query, page], () => genius.search(query, page)),
    page: (path: string): Promise<SongPage | null> => once(["page", path], () => genius.page(path)),
  };
}
