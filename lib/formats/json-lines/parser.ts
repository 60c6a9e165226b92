import { isLineEnd, MAX_COLUMNS, MAX_RECORD_BYTES, QUOTE } from "../../csv/dialect.ts";
import { listCell, MAX_DEPTH, Names, pathTo } from "../nested.ts";
import { Fault, type FileRecord } from "../records.ts";
import { Tokens } from "./tokens.ts";

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST, COLON, COMMA] = Buffer.from("{}[]:,");
const BYTE_ORDER_MARK = Buffer.from("\ufeff");
const MARKDOWN_FENCE = Buffer.from("```");
const EMPTY = Buffer.alloc(0);
const LONGEST_NAME = 1000;
/** Objects in a list that share no keys would otherwise fill gigabytes with nulls. */
const MOST_LIST_ITEMS = MAX_RECORD_BYTES / 2;
/** The start of a cell that is a list, and so has no place among the parsed values. */
const LIST = -1;
const UNPLACED = -1;

/** A key, by the path that leads to it. Most lines have the keys of the line before, in its order. */
class Key {
  position = UNPLACED;
  readonly children = new Map<string, Key>();
  /** The last time, which key came first in its object, and which came after it. */
  first: Key | undefined = undefined;
  next: Key | undefined = undefined;

  constructor(
    readonly name: string | undefined,
    readonly written: Uint8Array,
  ) {}
}

/** Per field, the items of a list as JSON. */
type Items = Map<Key, (string | undefined)[]>;

/** Parses a line, and is then its record. */
export class LineParser implements FileRecord {
  offset = 0;
  count = 0;
  /** Where the line's line end is. */
  end = 0;
  isBlank = false;
  /** Whether the line was JSON as far as it went. */
  endedEarly = false;

  private readonly tokens = new Tokens();
  private readonly columns: Names;
  private root = new Key(undefined, EMPTY);
  private readonly starts = new Int32Array(MAX_COLUMNS);
  private readonly ends = new Int32Array(MAX_COLUMNS);
  private readonly lists = new Map<number, string>();
  private listItems = 0;

  constructor(header: readonly string[]) {
    this.columns = new Names(header);
  }

  get names(): readonly string[] {
    return this.columns.list;
  }

  /** `text` is whole lines of UTF-8, and `values` is room for their cells. */
  load(text: Buffer, values: Buffer): void {
    this.tokens.load(text, values);
  }

  parse(start: number, offset: number): Fault | undefined {
    const { tokens } = this;
    const known = this.names.length;
    for (let cell = 0; cell < this.count; cell++) this.starts[cell] = this.ends[cell] = 0;
    this.offset = offset;
    this.count = this.listItems = 0;
    this.endedEarly = false;
    tokens.position = tokens.lineStart = start;
    try {
      this.readLine();
      this.end = tokens.position;
      return undefined;
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      this.end = tokens.position + tokens.text.subarray(tokens.position).findIndex(isLineEnd);
      this.endedEarly = this.end === tokens.position && fault.reason === "bad_json";
      // What looked like keys in a bad line are no columns.
      this.columns.truncate(known);
      this.root = new Key(undefined, EMPTY);
      return fault;
    }
  }

  lacks(cell: number): boolean {
    return this.starts[cell] === this.ends[cell];
  }

  text(cell: number): string {
    const start = this.starts[cell];
    return start === LIST ? (this.lists.get(cell) ?? "") : this.tokens.values.toString("utf8", start, this.ends[cell]);
  }

  bytes(cell: number): Buffer {
    const start = this.starts[cell];
    return start === LIST ? Buffer.from(this.text(cell)) : this.tokens.values.subarray(start, this.ends[cell]);
  }

  lookUp<T>(cell: number, cache: { get(bytes: Uint8Array, start: number, end: number): T }): T {
    if (this.starts[cell] !== LIST) return cache.get(this.tokens.values, this.starts[cell], this.ends[cell]);
    const list = this.bytes(cell);
    return cache.get(list, 0, list.length);
  }

  private readLine(): void {
    const { tokens } = this;
    // Files that were joined have one at each joint.
    while (tokens.acceptBytes(BYTE_ORDER_MARK));
    const first = tokens.peek();
    this.isBlank = isLineEnd(first) || tokens.acceptBytes(MARKDOWN_FENCE);
    if (this.isBlank) {
      while (!isLineEnd(tokens.peek())) tokens.position++;
      return;
    }
    if (first !== OPEN_OBJECT) throw new Fault("not_an_object", "It is not a JSON object: it does not start with {.");
    this.readObject(this.root, 1);
    if (!isLineEnd(tokens.peek())) throw tokens.unexpected("its end");
  }

  /** Within a list, the values go to `items`, at `index`. */
  private readObject(parent: Key, depth: number, items?: Items, index = 0): void {
    const { tokens } = this;
    this.open(depth);
    if (tokens.accept(CLOSE_OBJECT)) {
      if (parent !== this.root) this.place(parent);
      return;
    }
    let key: Key | undefined;
    do {
      key = this.readKey(parent, key);
      if (!tokens.accept(COLON)) throw tokens.unexpected("a colon");
      if (items) this.readItem(key, depth, items, index);
      else this.readCell(key, depth);
    } while (tokens.accept(COMMA));
    if (!tokens.accept(CLOSE_OBJECT)) throw tokens.unexpected("a comma or }");
  }

  private readKey(parent: Key, previous: Key | undefined): Key {
    const { tokens } = this;
    if (tokens.peek() !== QUOTE) throw tokens.unexpected("a key in double quotes");
    const likely = previous ? previous.next : parent.first;
    if (likely && tokens.acceptBytes(likely.written)) return likely;
    const start = tokens.position;
    const name = this.readString();
    let key = parent.children.get(name);
    if (!key) {
      const path = pathTo(parent.name, name);
      if (path.length > LONGEST_NAME)
        throw new Fault("long_key", `A key is longer than the limit of ${LONGEST_NAME} characters.`);
      key = new Key(path, new Uint8Array(tokens.text.subarray(start, tokens.position)));
      parent.children.set(name, key);
    }
    if (previous) previous.next = key;
    else parent.first = key;
    return key;
  }

  private readCell(key: Key, depth: number): void {
    const { tokens } = this;
    const first = tokens.peek();
    if (first === OPEN_OBJECT) this.readObject(key, depth + 1);
    else if (first === OPEN_LIST) {
      for (const [field, list] of this.readList(key, depth + 1)) {
        this.lists.set(field.position, list);
        this.fill(field.position, LIST, 0);
      }
    } else {
      const start = tokens.used;
      tokens.copyScalar();
      this.fill(this.place(key), start, tokens.used);
    }
  }

  private readList(key: Key, depth: number): [field: Key, list: string][] {
    const { tokens } = this;
    this.open(depth);
    if (tokens.accept(CLOSE_LIST)) {
      this.place(key);
      return [];
    }
    const items: Items = new Map();
    let length = 0;
    do this.readItem(key, depth, items, length++);
    while (tokens.accept(COMMA));
    if (!tokens.accept(CLOSE_LIST)) throw tokens.unexpected("a comma or ]");
    this.listItems += items.size * length;
    if (this.listItems > MOST_LIST_ITEMS) {
      throw new Fault("long_list", `Its lists have more than the limit of ${MOST_LIST_ITEMS} values.`);
    }
    return Array.from(items, ([field, list]) => {
      list.length = length;
      return [field, listCell(list) ?? ""];
    });
  }

  private readItem(key: Key, depth: number, items: Items, index: number): void {
    const first = this.tokens.peek();
    if (first === OPEN_OBJECT) this.readObject(key, depth + 1, items, index);
    else if (first === OPEN_LIST)
      for (const [field, list] of this.readList(key, depth + 1)) put(items, field, index, list);
    else {
      this.place(key);
      const json = first === QUOTE ? JSON.stringify(this.readString()) : this.readWord();
      if (json !== undefined) put(items, key, index, json);
    }
  }

  private readString(): string {
    const start = this.tokens.used;
    this.tokens.copyString();
    return this.tokens.values.toString("utf8", start, this.tokens.used);
  }

  private readWord(): string | undefined {
    const start = this.tokens.used;
    return this.tokens.copyScalar() ? this.tokens.values.toString("latin1", start, this.tokens.used) : undefined;
  }

  private open(depth: number): void {
    if (depth > MAX_DEPTH) throw new Fault("too_deep", `It is nested deeper than the limit of ${MAX_DEPTH} levels.`);
    this.tokens.position++;
  }

  private place(key: Key): number {
    if (key.position === UNPLACED) key.position = this.columns.positionOf(key.name ?? "");
    return key.position;
  }

  private fill(cell: number, start: number, end: number): void {
    this.starts[cell] = start;
    this.ends[cell] = end;
    if (cell >= this.count) this.count = cell + 1;
  }
}

function put(items: Items, field: Key, index: number, json: string): void {
  const list = items.get(field) ?? [];
  list[index] = json;
  items.set(field, list);
}
