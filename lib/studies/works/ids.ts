import { readBatches } from "../../parquet/reader.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { artistKey } from "../../text/identity.ts";
import type { ModelOutput, ModelWithTables } from "../study.ts";
import { type Hash, HashNumbers, IntList, NONE } from "./compact.ts";
import { type Links, linkSpellings } from "./link.ts";
import { Spellings } from "./spellings.ts";
import { works } from "./tables.ts";
import { readTitle } from "./titles.ts";

/** Four 32-bit numbers for each key, the oldest first: its hash, and the id that it had last. Every revision reads it. */
const LEDGER = "ids.bin";
const ENTRY_CELLS = 4;
/** Keys that no row has any more are remembered, in case their file comes back. */
const MOST_RETIRED_KEYS = 5_000_000;
/** Where more works than this have gone at once, the lake's contents were exchanged, not corrected. */
const MOST_VANISHED_WORKS = 500_000;

const fingerprint = new Fingerprint();

/**
 * Gives each work its id: the one that its oldest key had; else that of a work which has just gone and was the same
 * song; else a hash of its name. It stores what the next model needs to do the same.
 */
export async function assignIds(
  spellings: Spellings,
  links: Links,
  before: ModelWithTables | undefined,
  output: ModelOutput,
): Promise<(work: number) => string> {
  const { workOfKey, anchors, songHashes } = links;
  const ids = new WorkIds(anchors.length);
  const ledger = before ? cellsOf(await before.get(LEDGER)) : new Int32Array();
  const keyAt = (at: number): number => spellings.keys.find([ledger[at], ledger[at + 1]]);
  for (let at = 0; at < ledger.length; at += ENTRY_CELLS) {
    const key = keyAt(at);
    if (key !== NONE) ids.claim(workOfKey[key], [ledger[at + 2], ledger[at + 3]]);
  }
  if (before && ids.claimed < anchors.length) await inheritFromVanished(spellings, links, ids, before);
  for (let work = 0; work < anchors.length; work++) {
    if (ids.has(work)) continue;
    let id: Hash = [songHashes[2 * anchors[work]], songHashes[2 * anchors[work] + 1]];
    while (!ids.claim(work, id)) id = fingerprint.addNumber(id[0]).addNumber(id[1]).finish();
  }

  const next = new Int32Array(
    ENTRY_CELLS * workOfKey.length + Math.min(ledger.length, ENTRY_CELLS * MOST_RETIRED_KEYS),
  );
  const isEntered = new Uint8Array(workOfKey.length);
  let end = 0;
  const enter = (key: number): void => {
    if (key === NONE || isEntered[key]) return;
    isEntered[key] = 1;
    next.set(spellings.keys.hashOf(key), end);
    next.set(ids.of(workOfKey[key]), end + 2);
    end += ENTRY_CELLS;
  };
  for (let at = 0; at < ledger.length; at += ENTRY_CELLS) enter(keyAt(at));
  // Should a work be split, its id stays with its plainest spelling.
  for (const anchor of anchors) enter(spellings.keyOf(anchor));
  for (let key = 0; key < workOfKey.length; key++) enter(key);
  for (let at = 0; at < ledger.length && end < next.length; at += ENTRY_CELLS) {
    if (keyAt(at) !== NONE) continue;
    next.set(ledger.subarray(at, at + ENTRY_CELLS), end);
    end += ENTRY_CELLS;
  }
  await output.put(LEDGER, new Uint8Array(next.buffer, 0, end * next.BYTES_PER_ELEMENT));
  return (work) => textOfId(ids.of(work));
}

/** No id is given twice. */
class WorkIds {
  private readonly taken = new HashNumbers();
  private readonly numbers: Int32Array;

  constructor(works: number) {
    this.numbers = new Int32Array(works).fill(NONE);
  }

  get claimed(): number {
    return this.taken.size;
  }

  has(work: number): boolean {
    return this.numbers[work] !== NONE;
  }

  isTaken(id: Hash): boolean {
    return this.taken.find(id) !== NONE;
  }

  claim(work: number, id: Hash): boolean {
    if (this.has(work) || this.isTaken(id)) return false;
    this.numbers[work] = this.taken.add(id);
    return true;
  }

  of(work: number): [number, number] {
    return this.taken.hashOf(this.numbers[work]);
  }
}

/** A file that is replaced by one that spells a song otherwise has none of the song's old keys. */
async function inheritFromVanished(
  spellings: Spellings,
  { anchors }: Links,
  ids: WorkIds,
  before: ModelWithTables,
): Promise<void> {
  const both = new Spellings();
  const vanished: [spelling: number, id: Hash][] = [];
  /** Only a new work that has the artist or the title of one of them can be the same song. */
  const clues = new Set<string>();
  const cluesOf = (title: string, credit: string): string[] => [artistKey(credit), readTitle(title).core];
  for (let part = 0, rows = 0; rows < Number(before.card.facts?.works); part++) {
    const file = await before.openPart(works, part);
    for await (const batch of readBatches(file, works.columns, ["work_id", "title", "artist"])) {
      rows += batch.work_id.length;
      for (const [at, text] of batch.work_id.entries()) {
        const [id, title, artist] = [idOfText(text ?? ""), batch.title[at] ?? "", batch.artist[at] ?? ""];
        if (ids.isTaken(id)) continue;
        vanished.push([both.add(title, artist, null, 0), id]);
        for (const clue of cluesOf(title, artist)) clues.add(clue);
      }
      if (vanished.length > MOST_VANISHED_WORKS) return;
    }
  }
  if (vanished.length === 0) return;
  const heirs = new IntList();
  for (const [work, anchor] of anchors.entries()) {
    if (ids.has(work) || heirs.length > 4 * MOST_VANISHED_WORKS) continue;
    const [title, credit] = [spellings.title(anchor), spellings.credit(anchor)];
    if (!cluesOf(title, credit).some((clue) => clues.has(clue))) continue;
    heirs.push(work);
    heirs.push(both.add(title, credit, null, 1));
  }
  const { workOfKey } = linkSpellings(both);
  const idOfSong = new Map(vanished.map(([spelling, id]) => [workOfKey[both.keyOf(spelling)], id]));
  for (let at = 0; at < heirs.length; at += 2) {
    const id = idOfSong.get(workOfKey[both.keyOf(heirs.get(at + 1))]);
    if (id) ids.claim(heirs.get(at), id);
  }
}

function cellsOf(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % Int32Array.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / Int32Array.BYTES_PER_ELEMENT);
}

const digits = Buffer.alloc(8);

/** The letter keeps a spreadsheet from reading an id as a number. */
function textOfId([high, low]: [number, number]): string {
  digits.writeInt32BE(high);
  digits.writeInt32BE(low, 4);
  return `w${digits.toString("hex")}`;
}

function idOfText(text: string): Hash {
  digits.write(text.slice(1), "hex");
  return [digits.readInt32BE(), digits.readInt32BE(4)];
}
