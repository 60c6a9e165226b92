import type { Genius, Hit } from "./client.ts";
import { matchesOf, queriesFor, type SongName } from "./match.ts";

const MOST_PAGES = 2;

export interface Lyrics {
  lyrics: string;
  path: string;
  views?: number;
}

export type Outcome = Lyrics | { reason: string };

/** Final, unlike the other reasons: any further match would be someone's words to an instrumental. */
const NO_LYRICS: Outcome = { reason: "an instrumental, or not transcribed" };

export async function lookUp(genius: Genius, song: SongName): Promise<Outcome> {
  let outcome: Outcome = { reason: "no search results" };
  const tried = new Set<string>();
  for await (const hits of searchResults(genius, song)) {
    if (tried.size === 0) outcome = { reason: "no result with this title and artist" };
    for (const hit of matchesOf(song, hits)) {
      if (tried.has(hit.path)) continue;
      tried.add(hit.path);
      outcome = await readHit(genius, song, hit);
      if (outcome === NO_LYRICS || "lyrics" in outcome) return outcome;
    }
  }
  return outcome;
}

/** Every query's first page comes before any second page, where a song seldom is. */
async function* searchResults(genius: Genius, song: SongName): AsyncGenerator<Hit[]> {
  const queries = new Set(queriesFor(song));
  for (let page = 1; page <= MOST_PAGES; page++) {
    for (const query of queries) {
      const hits = await genius.search(query, page);
      if (hits.length > 0) yield hits;
      else queries.delete(query);
    }
  }
}

async function readHit(genius: Genius, song: SongName, { path, views, hasLyrics }: Hit): Promise<Outcome> {
  if (!hasLyrics) return NO_LYRICS;
  const page = await genius.page(path);
  if (!page) return { reason: "its page is gone" };
  // Genius redirects the address of a page that it has merged into another.
  if (page.about && matchesOf(song, [page.about]).length === 0) return { reason: "its page is about another song" };
  return page.lyrics ? { lyrics: page.lyrics, path, views } : NO_LYRICS;
}
