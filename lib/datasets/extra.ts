import type { FileRecord } from "../formats/records.ts";
import type { ValueTypes } from "../parquet/columns.ts";
import { trimBytes } from "../text/trim.ts";
import type { Layout } from "./file-layout.ts";
import { columnKeys, snakeCase } from "./header/keys.ts";
import { isLateNameUnstored } from "./unstored.ts";

/** A row's other filled cells, by key: `row.extra.get("mood")`. The order is the same however the file is cut. */
export type Extra = ValueTypes["map"];

interface ExtraColumn {
  name: string;
  key: string;
  position: number;
}

const NO_CELLS: Extra = new Map();

/** Gathers the cells of a record that are stored, but in no column of their own. */
export class ExtraReader {
  private readonly columns: ExtraColumn[];
  private readonly headerKeys: ReadonlySet<string>;
  /** Those that the header lacks. Their positions depend on where the range starts, so they are ordered by name. */
  private readonly late: ExtraColumn[] = [];
  private known: number;

  constructor(private readonly layout: Layout) {
    const { header, columns, unstored = [] } = layout;
    const keys = columnKeys(header);
    const taken = new Set([...columns.map(({ position }) => position), ...unstored]);
    this.columns = header.flatMap((name, position) =>
      taken.has(position) ? [] : { name, key: keys[position], position },
    );
    this.headerKeys = new Set(keys);
    this.known = header.length;
  }

  read(record: FileRecord): Extra {
    if (record.names.length > this.known) this.learn(record.names);
    if (this.columns.length + this.late.length === 0) return NO_CELLS;
    const extra = new Map<string, Uint8Array>();
    for (const { key, position } of this.columns) {
      const cell = filledCell(record, position);
      if (cell) extra.set(key, cell);
    }
    for (const { key, position } of this.late) {
      const cell = filledCell(record, position);
      if (cell) extra.set(this.freeKey(key, extra), cell);
    }
    return extra;
  }

  private learn(names: readonly string[]): void {
    for (; this.known < names.length; this.known++) {
      const name = names[this.known];
      if (isLateNameUnstored(name, this.layout)) continue;
      this.late.push({ name, key: snakeCase(name) || "column", position: this.known });
    }
    this.late.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** No worker knows the late names of another's range, so their keys are told apart within each row. */
  private freeKey(key: string, extra: Extra): string {
    let free = key;
    for (let copy = 2; this.headerKeys.has(free) || extra.has(free); copy++) free = `${key}_${copy}`;
    return free;
  }
}

function filledCell(record: FileRecord, position: number): Uint8Array | undefined {
  if (record.lacks(position)) return undefined;
  const cell = trimBytes(record.bytes(position));
  return cell.length > 0 ? cell : undefined;
}
