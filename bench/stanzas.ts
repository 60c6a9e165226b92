import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { ROOT } from "../bin/build/options.ts";
import { Random } from "../lib/ml/random.ts";
import { LANGUAGES, type Language, spell } from "./languages.ts";

/** Percentages, near those of the Kaggle file. */
export const GENRE_SHARES: Record<string, number> = { pop: 41, rap: 33, rock: 15, rb: 4, misc: 4, country: 3 };

export const REAL_SONGS = join(ROOT, "../shared/data/songs");
export const HAS_REAL_SONGS = existsSync(REAL_SONGS);

const REAL_FILES = ["genius-pop-rap-rock.csv", "genius-six-genres.csv", "genius-11-columns.csv"];
const LONGEST_STANZA = 3000;
const GENERATED_STANZAS = 3000;
const VOCABULARY = 30_000;
/** The commonest words are the same in every genre. */
const COMMON_WORDS = 1000;

/** For each genre, the stanzas that its songs are put together from. */
export function stanzasByGenre(): Map<string, string[]> {
  const genres = Object.keys(GENRE_SHARES);
  if (!HAS_REAL_SONGS)
    return new Map(genres.map((genre, index) => [genre, generateStanzas(index, LANGUAGES.en, GENERATED_STANZAS)]));
  const songs = REAL_FILES.flatMap((file) =>
    parse<{ tag: string; lyrics: string }>(readFileSync(join(REAL_SONGS, file)), { columns: true }),
  );
  const stanzasOf = (genre: string): string[] =>
    songs
      .flatMap(({ tag, lyrics }) => (tag === genre ? lyrics.split(/\n\s*\n/) : []))
      .filter(({ length }) => length > 0 && length < LONGEST_STANZA);
  return new Map(genres.map((genre) => [genre, stanzasOf(genre)]));
}

/** A language's common words and then made-up ones, with the frequencies of Zipf's law. */
export function generateStanzas(genre: number, { common, syllables, space }: Language, count: number): string[] {
  const random = new Random(genre);
  const some = (least: number, most: number, make: () => string): string[] =>
    Array.from({ length: least + random.below(most - least + 1) }, make);
  const word = (): string => {
    const rank = Math.floor(VOCABULARY ** random.next());
    return common[rank - 1] ?? spell(rank < COMMON_WORDS ? rank : rank + genre * COMMON_WORDS, syllables);
  };
  const line = (): string => some(4, 11, word).join(space);
  return some(count, count, () => ["[Verse]", ...some(4, 12, line)].join("\n"));
}
