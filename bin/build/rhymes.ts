import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { packLexicon } from "../../lib/text/lexicon.ts";
import { numberRhymes, unrhymedWords } from "../../lib/text/rhymes.ts";
import { isFresh } from "./fresh.ts";
import { ROOT } from "./options.ts";

const OUTPUT = "lib/text/rhymes.bin";
const UNRHYMED = "lib/text/unrhymed.bin";
const SOURCES = ["lib/text/rhymes.ts", "lib/text/lexicon.ts", "lib/text/word-hash.ts", "package-lock.json"];

/**
 * Boils the CMU pronouncing dictionary down to the rhyme of each word, which is all that a worker loads. The words that
 * have none go into a file of their own, for telling a word from a misspelling.
 */
export async function packRhymes(): Promise<void> {
  if ((await isFresh(OUTPUT, SOURCES)) && (await isFresh(UNRHYMED, SOURCES))) return;
  const { dictionary } = await import("cmu-pronouncing-dictionary");
  const rhymes = numberRhymes(dictionary);
  await writeFile(join(ROOT, OUTPUT), packLexicon(rhymes));
  await writeFile(join(ROOT, UNRHYMED), packLexicon(unrhymedWords(dictionary, rhymes).map((word) => [word, 0])));
}
