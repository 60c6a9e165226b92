import { rootOf } from "../../ml/evaluation/groups.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { Blocks, type Hash, HashNumbers, IntList, NONE, tokenOf } from "./compact.ts";
import { type Credit, CreditDoubt, compareCredits, readCredit, tokensOf } from "./credits.ts";
import { SHORTEST_MISSPELT_NAME, withFinalG } from "./misspellings.ts";
import type { Spellings } from "./spellings.ts";
import { compareTitles, formsOf, readTitle, type Title, TitleDoubt } from "./titles.ts";

/** Which keys are one song. Works are numbered from 0. */
export interface Links {
  workOfKey: Int32Array;
  /** By work: its plainest spelling. */
  anchors: Int32Array;
  /** By spelling: 1 for a remix, a live version and the like. */
  isVersion: Uint8Array;
  /** By spelling, in two cells: the same for all versions of a song that have one lead artist. */
  songHashes: Int32Array;
}

/** Reading a name takes most of the time, and most comparisons need only one half of it. */
class Name {
  readonly written: string;
  private knownTitle?: Title;
  private knownCredit?: Credit;

  constructor(
    private readonly spellings: Spellings,
    readonly spelling: number,
  ) {
    this.written = spellings.title(spelling);
  }

  get title(): Title {
    this.knownTitle ??= readTitle(this.written, () => this.credit.lead);
    return this.knownTitle;
  }

  get credit(): Credit {
    this.knownCredit ??= readCredit(this.spellings.credit(this.spelling), this.written);
    return this.knownCredit;
  }
}

/** A token that more names share says nothing, and comparing them all would take time by the square. */
const LARGEST_BLOCK = 32;
/** Of each of two works, how many spellings are held against the other's before they are joined. */
const MOST_CHECKED = 24;
const MOST_KEPT_NAMES = 20_000;
const LONGEST_MISSPELT_TITLE = 60;

const fingerprint = new Fingerprint();

/**
 * First joins the keys that have one lead artist and one title but for its version. Then it looks for likely pairs among
 * the spellings that share a title or an artist, and joins them, the surest first, unless that would put two spellings
 * in one work that are not alike themselves.
 */
export function linkSpellings(spellings: Spellings): Links {
  return new Linker(spellings).link();
}

function hashOfSong({ title, credit }: Name): Hash {
  return fingerprint.add(credit.lead).add(title.name).finish();
}

class Linker {
  /** By key: a key of the same work, or itself. */
  private readonly parents: Uint32Array;
  private readonly isVersion: Uint8Array;
  private readonly songHashes: Int32Array;
  /** By spelling: how many subtitles and sides it has. */
  private readonly additions: Uint8Array;
  /** The spellings that are compared: of those that would compare alike, only the first. */
  private readonly variants = new IntList();
  /** Two spellings and the doubt about them, in turn. */
  private readonly pairs = new IntList();
  private readonly inner = new Blocks();

  constructor(private readonly spellings: Spellings) {
    this.parents = new Uint32Array(spellings.keys.size).map((_, key) => key);
    this.isVersion = new Uint8Array(spellings.size);
    this.songHashes = new Int32Array(2 * spellings.size);
    this.additions = new Uint8Array(spellings.size);
  }

  link(): Links {
    const { byTitle, byArtist } = this.joinVersions();
    byTitle.drain((block) => this.pairUp(block, addCreditTokens));
    byArtist.drain((block) => this.pairMisspelt(block));
    this.joinPairs();
    return { ...this.numberWorks(), isVersion: this.isVersion, songHashes: this.songHashes };
  }

  private joinVersions(): { byTitle: Blocks; byArtist: Blocks } {
    const { spellings } = this;
    const [byTitle, byArtist] = [new Blocks(), new Blocks()];
    const [songs, variants] = [new HashNumbers(), new HashNumbers()];
    const keyOfSong = new IntList();
    for (let spelling = 0; spelling < spellings.size; spelling++) {
      const name = new Name(spellings, spelling);
      const { title, credit } = name;
      this.isVersion[spelling] = Number(title.isVersion);
      this.additions[spelling] = title.subtitles.length + title.sides.length;
      const hash = hashOfSong(name);
      this.songHashes[2 * spelling] = hash[0];
      this.songHashes[2 * spelling + 1] = hash[1];
      const song = songs.add(hash);
      if (song === keyOfSong.length) keyOfSong.push(spellings.keyOf(spelling));
      else this.parents[this.rootOf(spelling)] = this.rootOfKey(keyOfSong.get(song));

      const forms = formsOf(title);
      fingerprint.addNumber(song);
      for (const texts of [forms, title.words, credit.names, credit.words]) {
        for (const text of texts) fingerprint.addQuickly(text);
      }
      if (variants.add(fingerprint.finish()) < this.variants.length) continue;
      this.variants.push(spelling);
      for (const form of forms) byTitle.add(tokenOf(form), spelling);
      for (const artist of credit.names) byArtist.add(tokenOf(artist), spelling);
    }
    return { byTitle, byArtist };
  }

  /** Compares the spellings of a block that share one of the tokens that `addTokens` gives them. */
  private pairUp(block: number[], addTokens: (name: Name, blocks: Blocks) => void): void {
    const kept = new Map<number, Name>();
    for (const spelling of block) {
      const name = new Name(this.spellings, spelling);
      if (kept.size < MOST_KEPT_NAMES) kept.set(spelling, name);
      addTokens(name, this.inner);
    }
    const compared = new Set<string>();
    this.inner.drain((spellings) => {
      if (spellings.length > LARGEST_BLOCK || compared.has(spellings.join())) return;
      if (compared.size < MOST_KEPT_NAMES) compared.add(spellings.join());
      const names = spellings.map((spelling) => kept.get(spelling) ?? new Name(this.spellings, spelling));
      for (const [at, a] of names.entries())
        for (let later = at + 1; later < names.length; later++) this.offer(a, names[later]);
    });
  }

  private pairMisspelt(block: number[]): void {
    const censored: Name[] = [];
    this.pairUp(block, (name, blocks) => {
      addTitleTokens(name, blocks);
      if (name.written.includes("*")) censored.push(name);
    });
    if (censored.length === 0 || censored.length > LARGEST_BLOCK) return;
    for (const spelling of block) {
      const other = new Name(this.spellings, spelling);
      for (const name of censored) this.offer(name, other);
    }
  }

  private offer(a: Name, b: Name): void {
    if (this.rootOf(a.spelling) === this.rootOf(b.spelling)) return;
    const together = this.spellings.shareSource(a.spelling, b.spelling);
    const ofCredits = compareCredits(a.credit, b.credit, together);
    const ofTitles = ofCredits === undefined ? undefined : compareTitles(a.title, b.title, together);
    if (ofCredits === undefined || ofTitles === undefined) return;
    if (ofCredits === CreditDoubt.Misspelt && ofTitles > TitleDoubt.Subtitle) return;
    const inOrder = this.spellings.compare(a.spelling, b.spelling) < 0;
    this.pairs.push(inOrder ? a.spelling : b.spelling);
    this.pairs.push(inOrder ? b.spelling : a.spelling);
    this.pairs.push(ofCredits + ofTitles);
  }

  private joinPairs(): void {
    const { spellings } = this;
    const pairs = this.pairs.values();
    const order = new Uint32Array(pairs.length / 3).map((_, pair) => 3 * pair);
    order.sort(
      (a, b) =>
        pairs[a + 2] - pairs[b + 2] ||
        spellings.compare(pairs[a], pairs[b]) ||
        spellings.compare(pairs[a + 1], pairs[b + 1]),
    );
    // The variants of each work, as a linked list. Those that were one work before any pair stay side by side.
    const firsts = new Int32Array(this.parents.length).fill(NONE);
    const lasts = new Int32Array(this.parents.length);
    const nexts = new Int32Array(spellings.size);
    const groups = new Int32Array(spellings.size);
    for (const spelling of this.variants.values()) {
      const root = this.rootOf(spelling);
      if (firsts[root] === NONE) lasts[root] = spelling;
      nexts[spelling] = firsts[root];
      firsts[root] = spelling;
      groups[spelling] = root;
    }
    const membersOf = (root: number): Name[][] => {
      const members: Name[][] = [];
      for (let at = firsts[root], count = 0; at !== NONE && count < MOST_CHECKED; at = nexts[at], count++) {
        if (members.length === 0 || groups[members[members.length - 1][0].spelling] !== groups[at]) members.push([]);
        members[members.length - 1].push(new Name(spellings, at));
      }
      return members;
    };
    for (const [index, at] of order.entries()) {
      const before = order[index - 1];
      if (pairs[at] === pairs[before] && pairs[at + 1] === pairs[before + 1]) continue;
      const [a, b] = [this.rootOf(pairs[at]), this.rootOf(pairs[at + 1])];
      if (a === b) continue;
      const others = membersOf(b);
      if (!membersOf(a).every((own) => others.every((other) => this.agree(own, other)))) continue;
      this.parents[b] = a;
      nexts[lasts[a]] = firsts[b];
      lasts[a] = lasts[b];
    }
  }

  /**
   * Each list spells one title in several ways, so one likeness will do, unless a file tells the two apart. Its credits
   * may name different people.
   */
  private agree(own: Name[], others: Name[]): boolean {
    const pairs = own.flatMap((a) => others.map((b) => ({ a, b })));
    const alike = pairs.filter(({ a, b }) => compareTitles(a.title, b.title, false) !== undefined);
    return (
      alike.length > 0 &&
      alike.every(
        ({ a, b }) =>
          !this.spellings.shareSource(a.spelling, b.spelling) || compareTitles(a.title, b.title, true) !== undefined,
      ) &&
      pairs.every(({ a, b }) => compareCredits(a.credit, b.credit, false) !== undefined)
    );
  }

  private numberWorks(): Pick<Links, "workOfKey" | "anchors"> {
    const { spellings, additions, isVersion } = this;
    const workOfKey = new Int32Array(this.parents.length).fill(NONE);
    const anchors = new IntList();
    for (let spelling = 0; spelling < spellings.size; spelling++) {
      const root = this.rootOf(spelling);
      if (workOfKey[root] === NONE) {
        workOfKey[root] = anchors.length;
        anchors.push(spelling);
      }
      const work = workOfKey[root];
      workOfKey[spellings.keyOf(spelling)] = work;
      const anchor = anchors.get(work);
      const order =
        additions[spelling] - additions[anchor] ||
        isVersion[spelling] - isVersion[anchor] ||
        spellings.compare(spelling, anchor);
      if (order < 0) anchors.set(work, spelling);
    }
    return { workOfKey, anchors: anchors.values() };
  }

  private rootOf(spelling: number): number {
    return this.rootOfKey(this.spellings.keyOf(spelling));
  }

  private rootOfKey(key: number): number {
    return rootOf(this.parents, key);
  }
}

function addCreditTokens({ spelling, credit }: Name, blocks: Blocks): void {
  for (const token of tokensOf(credit)) blocks.add(tokenOf(token), spelling);
}

/** Two texts that are one edit apart are equal once each has lost at most one letter. */
function addTitleTokens({ spelling, title: { words } }: Name, blocks: Blocks): void {
  const text = words.join("");
  if (text.length < SHORTEST_MISSPELT_NAME - 1 || text.length > LONGEST_MISSPELT_TITLE) return;
  for (const form of text.includes("in") ? new Set([text, words.map(withFinalG).join("")]) : [text]) {
    blocks.add(tokenOf(form), spelling);
    for (let at = 0; at < form.length; at++) if (form[at] > "9") blocks.add(tokenOf(form, at), spelling);
  }
}
