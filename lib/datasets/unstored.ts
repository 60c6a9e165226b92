import { excerpt } from "../csv/cells.ts";
import { InputError } from "../errors.ts";
import { type Fault, type FileRecord, RAW_BYTES, Reject } from "../formats/records.ts";
import type { FileColumn } from "../lake/manifest.ts";
import { shorten } from "../text/shorten.ts";
import type { Layout } from "./file-layout.ts";
import { columnKeys, snakeCase } from "./header/keys.ts";
import { listNames } from "./header/match.ts";
import { isPersonal } from "./header/personal.ts";

/** A field's name in a line of JSON, whole or broken. */
const JSON_NAME = /["']([^"'\n]{1,200})["']\s*:/g;
/** A row with these faults starts where it should, and only its later cells may be out of place. */
const FAULTS_AT_THE_END = ["too_many_cells", "cut_off"];

const LONGEST_RECORDED_NAME = 500;

/** The positions of the columns that `--drop` names: as the file does, by their key, or by the start of their path. */
export function droppedColumns(header: readonly string[], drop: readonly string[]): number[] {
  if (drop.length === 0) return [];
  const keys = columnKeys(header);
  return [...header.keys()].filter((at) => drop.some((given) => given === keys[at] || isCalled(header[at], given)));
}

function isCalled(name: string, given: string): boolean {
  const key = snakeCase(given);
  if (key === "") return name === given;
  const steps = name.split(".");
  return steps.some((_, last) => snakeCase(steps.slice(0, last + 1).join(".")) === key);
}

/** A misspelt name would store what was meant to be left out. */
export function checkDropped(names: readonly string[], drop: readonly string[] = []): void {
  const unknown = drop.find((given) => droppedColumns(names, [given]).length === 0);
  if (unknown !== undefined) {
    throw new InputError(`--drop: there is no column ${JSON.stringify(unknown)} among ${listNames(names)}.`);
  }
}

/** For a name that the header lacks. Its values are not looked at, since each range sees others. */
export function isLateNameUnstored(name: string, { drop = [] }: Layout): boolean {
  return isPersonal(name) || drop.some((given) => isCalled(name, given));
}

/** What becomes of each column of the header, and of each late name. */
export function fileColumns(layout: Layout, late: readonly string[] = []): FileColumn[] {
  const unstored = new Set(layout.unstored);
  const mapped = new Map(layout.columns.toReversed().map(({ name, position }) => [position, name]));
  return [
    ...layout.header.map((name, at) => ({ name, as: mapped.get(at) ?? (unstored.has(at) ? null : "extra") })),
    ...late.map((name) => ({ name, as: isLateNameUnstored(name, layout) ? null : "extra" })),
  ].map(({ name, as }) => ({ name: shorten(name, LONGEST_RECORDED_NAME), as }));
}

/** Keeps the cells that no table may hold out of `rejects.raw`. */
export class Redactor {
  private readonly unstored: ReadonlySet<number>;
  private readonly firstUnstored: number;
  private readonly redacted = new WeakSet<Reject>();

  constructor(private readonly layout: Layout) {
    this.unstored = new Set(layout.unstored);
    this.firstUnstored = Math.min(...this.unstored);
  }

  /** For a record whose cells are known: the reject without those cells, or the fault if it has none of them. */
  ofRecord(record: FileRecord, fault: Fault): Reject | Fault {
    const { header, dialect } = this.layout;
    const isUnstored = (at: number): boolean =>
      at < header.length ? this.unstored.has(at) : isLateNameUnstored(record.names[at], this.layout);
    const filled = [...record.names.keys()].filter((at) => !record.lacks(at));
    // A short row may be the second half of one that a line end split, with its cells under the wrong names.
    if (dialect && record.count < header.length) return fault;
    if (this.unstored.size === 0 && !filled.some(isUnstored)) return fault;
    const text = dialect
      ? header
          .map((_, at) => (isUnstored(at) ? "" : quoted(record.text(at))))
          .join(String.fromCharCode(dialect.separator))
      : asJson(
          record,
          filled.filter((at) => !isUnstored(at)),
        );
    const reject = new Reject(record.offset, fault, excerpt(Buffer.from(text), RAW_BYTES));
    this.redacted.add(reject);
    return reject;
  }

  /** For any reject. Where its cells cannot be told apart, it keeps only the text that surely comes before those. */
  ofText(reject: Reject): Reject {
    if (this.redacted.has(reject)) return reject;
    const raw = reject.raw.slice(0, this.safeLength(reject));
    return raw === reject.raw ? reject : new Reject(reject.offset, reject.fault, raw);
  }

  private safeLength({ raw, fault }: Reject): number {
    const { dialect, header } = this.layout;
    if (dialect) {
      if (this.unstored.size === 0) return raw.length;
      if (!FAULTS_AT_THE_END.includes(fault.reason)) return 0;
      // A separator inside quotes is counted too, which only ends the text sooner.
      return raw.split(String.fromCharCode(dialect.separator), this.firstUnstored).join(" ").length;
    }
    const steps = new Set([...this.unstored].map((at) => header[at].split(".").at(-1)));
    if (steps.size > 0 && !raw.startsWith("{")) return 0;
    for (const { 1: name, index } of raw.matchAll(JSON_NAME)) {
      if (steps.has(name) || isLateNameUnstored(name, this.layout)) return index;
    }
    return raw.length;
  }
}

function quoted(cell: string): string {
  return /[",;|\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** By name, since the positions of late names depend on where the range starts. */
function asJson(record: FileRecord, cells: number[]): string {
  const entries = cells.map((at) => [record.names[at], record.text(at)]);
  return JSON.stringify(Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))));
}
