import { Fingerprint } from "../../text/fingerprint.ts";
import { matchKey } from "../../text/identity.ts";
import { HashNumbers, IntList, NONE, TextList } from "./compact.ts";

const fingerprint = new Fingerprint();

/** The distinct pairs of a title and a credit, and their distinct keys. Both are numbered from 0. */
export class Spellings {
  /** By the stored hash of the key's text. */
  readonly keys = new HashNumbers();
  private readonly numbers = new HashNumbers();
  private readonly names = new TextList();
  /** A key's text is made again from its first spelling. Only one that other rules stored is kept. */
  private readonly firstSpellings = new IntList();
  private readonly otherKeys = new Map<number, string>();
  private readonly keyNumbers = new IntList();
  /** Each spelling's sources, as a linked list from the last to the first. */
  private readonly lastMentions = new IntList();
  private readonly mentionSources = new IntList();
  private readonly earlierMentions = new IntList();

  get size(): number {
    return this.numbers.size;
  }

  /** Rows must come source by source, in the order of their numbers. A row that has no stored key gets today's. */
  add(title: string, credit: string, storedKey: string | null, source: number): number {
    const { size } = this;
    fingerprint.addQuickly(title).addQuickly(credit);
    const spelling = this.numbers.add(fingerprint.addQuickly(storedKey ?? "").finish());
    if (spelling === size) {
      this.names.add(title);
      this.names.add(credit);
      this.keyNumbers.push(this.numberKey(spelling, matchKey(title, credit) ?? "", storedKey));
      this.lastMentions.push(NONE);
    }
    const last = this.lastMentions.get(spelling);
    if (last === NONE || this.mentionSources.get(last) !== source) {
      this.lastMentions.set(spelling, this.mentionSources.length);
      this.mentionSources.push(source);
      this.earlierMentions.push(last);
    }
    return spelling;
  }

  title(spelling: number): string {
    return this.names.get(2 * spelling);
  }

  credit(spelling: number): string {
    return this.names.get(2 * spelling + 1);
  }

  keyOf(spelling: number): number {
    return this.keyNumbers.get(spelling);
  }

  keyText(key: number): string {
    const spelling = this.firstSpellings.get(key);
    return this.otherKeys.get(key) ?? matchKey(this.title(spelling), this.credit(spelling)) ?? "";
  }

  /** Orders spellings in a way that does not depend on the order of the rows. */
  compare(a: number, b: number): number {
    return this.numbers.hashOf(a)[0] - this.numbers.hashOf(b)[0];
  }

  shareSource(a: number, b: number): boolean {
    let [first, second] = [this.lastMentions.get(a), this.lastMentions.get(b)];
    while (first !== NONE && second !== NONE) {
      const lead = this.mentionSources.get(first) - this.mentionSources.get(second);
      if (lead === 0) return true;
      if (lead > 0) first = this.earlierMentions.get(first);
      else second = this.earlierMentions.get(second);
    }
    return false;
  }

  private numberKey(spelling: number, made: string, stored: string | null): number {
    const key = this.keys.add(fingerprint.add(stored ?? made).finish());
    if (key < this.firstSpellings.length) return key;
    this.firstSpellings.push(spelling);
    if (stored !== null && stored !== made) this.otherKeys.set(key, stored);
    return key;
  }
}
