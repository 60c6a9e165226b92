import { isUtf8 } from "node:buffer";
import { asBuffer, type Chunks } from "../../bytes.ts";
import { CR, LF, MAX_RECORD_BYTES, QUOTE, SPACE } from "../../csv/dialect.ts";
import { repairToUtf8 } from "../../csv/windows-1252.ts";
import { InputError } from "../../errors.ts";

/** An object's key, or a position in a list. */
export type Key = string | number;
export type ValueType = "object" | "list" | "scalar";

/**
 * Steers a walk. A path starts with the position of the document in the file, which may hold several in a row. It is
 * reused from call to call.
 */
export interface Visitor {
  /** Whether to go into a value, have it handed over whole, or pass over it. */
  meet(path: readonly Key[], type: ValueType): "enter" | "take" | "skip";
  /** A value as JSON on one line. Its numbers are as the file wrote them. */
  take?(path: readonly Key[], json: string): void;
}

export const MAX_DEPTH = 64;

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST, COMMA, COLON, BACKSLASH, SLASH, BACKTICK] =
  Buffer.from("{}[],:\\/`");
const BYTE_ORDER_MARK = Buffer.from("\ufeff");
const BARE_SCALAR = /^(?:true|false|null|NaN|-?Infinity|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const NOT_A_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g;
const INCOMPLETE = -1;

/** Walks a JSON text, holding no more of it than one value that is taken or skipped. It yields after each chunk. */
export async function* walk(text: Chunks, visitor: Visitor): AsyncGenerator<void> {
  const walker = new Walker(visitor);
  for await (const chunk of text) {
    walker.push(asBuffer(chunk), false);
    yield;
  }
  walker.push(Buffer.alloc(0), true);
  yield;
}

class Walker {
  private bytes: Buffer = Buffer.alloc(0);
  private position = 0;
  private offset = 0;
  private isLast = false;
  private readonly path: Key[] = [-1];
  /** The closing bracket of each value that has been entered. */
  private readonly closers: number[] = [];
  private expects: "value" | "key" | "colon" | "comma" = "value";
  /** The visitor's choice for a value that the last chunk cut, so that it meets each value once. */
  private choice: ReturnType<Visitor["meet"]> | undefined;

  constructor(private readonly visitor: Visitor) {}

  push(chunk: Buffer, isLast: boolean): void {
    this.offset += this.position;
    this.bytes = Buffer.concat([this.bytes.subarray(this.position), chunk]);
    this.position = 0;
    this.isLast = isLast;
    if (this.offset === 0 && !isLast && this.bytes.length < BYTE_ORDER_MARK.length) return;
    if (this.offset === 0 && BYTE_ORDER_MARK.equals(this.bytes.subarray(0, 3))) this.position = 3;
    while (this.step());
    if (isLast && (this.closers.length > 0 || this.position < this.bytes.length)) {
      throw new InputError(
        `the JSON is cut off: it ends at byte ${this.offset + this.bytes.length}, before its brackets and quotes close.`,
      );
    }
  }

  /** False when the bytes hold no further whole token. */
  private step(): boolean {
    const { bytes, closers } = this;
    while (this.position < bytes.length && bytes[this.position] <= SPACE) this.position++;
    if (this.position === bytes.length) return false;
    const byte = bytes[this.position];
    const closer = closers.at(-1);
    if (closer === undefined && (byte === BACKTICK || byte === SLASH)) return this.skipLine();
    if (byte === closer && this.expects !== "colon" && (closer === CLOSE_LIST || this.expects !== "value")) {
      closers.pop();
      this.path.pop();
      return this.advance(this.position + 1, "comma");
    }
    if (this.expects === "value") return this.value(byte);
    if (this.expects === "key") return this.key(byte);
    if (this.expects === "colon") return byte === COLON ? this.advance(this.position + 1, "value") : this.fail('":"');
    if (byte === COMMA) return this.advance(this.position + 1, closer === CLOSE_OBJECT ? "key" : "value");
    if (closer !== undefined) return this.fail(`"," or "${String.fromCharCode(closer)}"`);
    return byte === OPEN_OBJECT || byte === OPEN_LIST ? this.advance(this.position, "value") : this.fail("the end");
  }

  /** A comment or a Markdown fence, above or below a document. */
  private skipLine(): boolean {
    const end = this.bytes.indexOf(LF, this.position);
    if (end === -1 && this.bytes.length - this.position > MAX_RECORD_BYTES) this.fail("a value");
    return (end !== -1 || this.isLast) && this.advance(end === -1 ? this.bytes.length : end, this.expects);
  }

  private advance(position: number, expects: Walker["expects"]): true {
    this.position = position;
    this.expects = expects;
    return true;
  }

  private key(byte: number): boolean {
    if (byte !== QUOTE) this.fail("a key in double quotes");
    const end = this.endOfValue();
    if (end === INCOMPLETE) return false;
    const key = decode(this.bytes.subarray(this.position, end));
    try {
      this.path[this.path.length - 1] = key.includes("\\") ? JSON.parse(key) : key.slice(1, -1);
    } catch {
      this.fail("a key with valid escapes");
    }
    return this.advance(end, "colon");
  }

  private value(byte: number): boolean {
    const { path, closers } = this;
    const type = byte === OPEN_OBJECT ? "object" : byte === OPEN_LIST ? "list" : "scalar";
    if (!this.choice && closers.at(-1) !== CLOSE_OBJECT) path[path.length - 1] = Number(path.at(-1)) + 1;
    this.choice ??= this.visitor.meet(path, type);
    if (this.choice === "enter" && type !== "scalar") {
      this.checkDepth(1);
      this.choice = undefined;
      closers.push(type === "object" ? CLOSE_OBJECT : CLOSE_LIST);
      path.push(-1);
      return this.advance(this.position + 1, type === "object" ? "key" : "value");
    }
    const end = this.endOfValue();
    if (end === INCOMPLETE) return false;
    if (type === "scalar" && byte !== QUOTE && !BARE_SCALAR.test(this.bytes.toString("latin1", this.position, end)))
      this.fail("a value");
    if (this.choice === "take") this.visitor.take?.(path, this.oneLine(this.bytes.subarray(this.position, end)));
    this.choice = undefined;
    return this.advance(end, "comma");
  }

  private endOfValue(): number {
    const { bytes, position } = this;
    const first = bytes[position];
    const isContainer = first === OPEN_OBJECT || first === OPEN_LIST;
    const end = first === QUOTE ? endOfString(bytes, position) : isContainer ? this.endOfContainer() : this.endOfBare();
    if ((end === INCOMPLETE ? bytes.length : end) - position <= MAX_RECORD_BYTES) return end;
    throw new InputError(
      `the value at byte ${this.offset + position} is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB for one record.`,
    );
  }

  private endOfContainer(): number {
    const { bytes } = this;
    let depth = 0;
    for (let position = this.position; position < bytes.length; position++) {
      const byte = bytes[position];
      if (byte === QUOTE) {
        position = endOfString(bytes, position) - 1;
        if (position < 0) break;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) this.checkDepth(++depth);
      else if ((byte === CLOSE_OBJECT || byte === CLOSE_LIST) && --depth === 0) return position + 1;
    }
    return INCOMPLETE;
  }

  private endOfBare(): number {
    const { bytes } = this;
    for (let position = this.position; position < bytes.length; position++) {
      const byte = bytes[position];
      if (byte <= SPACE || byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_LIST) return position;
    }
    return this.isLast ? bytes.length : INCOMPLETE;
  }

  /** Without the white space between tokens, with line ends in text escaped, and with null for Python's NaN. */
  private oneLine(value: Buffer): string {
    const line = Buffer.allocUnsafe(value.length);
    let length = 0;
    for (let position = 0; position < value.length; ) {
      if (value[position] === QUOTE) {
        const end = endOfString(value, position);
        length += value.copy(line, length, position, end);
        position = end;
      } else if (value[position++] > SPACE) line[length++] = value[position - 1];
      // "1 2" must stay broken.
      else if (isDigit(line[length - 1]) && isDigit(value[position])) line[length++] = SPACE;
    }
    const bytes = line.subarray(0, length);
    let json = decode(bytes);
    if (bytes.includes(LF) || bytes.includes(CR)) json = json.replace(/\r\n?|\n/g, "\\n");
    return /NaN|Infinity/.test(json) ? json.replace(NOT_A_NUMBER, (token, bare) => (bare ? "null" : token)) : json;
  }

  private checkDepth(more: number): void {
    if (this.closers.length + more <= MAX_DEPTH) return;
    throw new InputError(
      `the JSON at byte ${this.offset + this.position} is nested deeper than the limit of ${MAX_DEPTH} levels.`,
    );
  }

  private fail(expected: string): never {
    const found = this.bytes.toString("utf8", this.position, this.position + 20).split(/[\r\n]/)[0];
    throw new InputError(
      `the JSON is not valid at byte ${this.offset + this.position}: ${JSON.stringify(found)} stands where ${expected} should.`,
    );
  }
}

function decode(bytes: Buffer): string {
  return (isUtf8(bytes) ? bytes : repairToUtf8(bytes)).toString();
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

function endOfString(bytes: Buffer, opening: number): number {
  for (let quote = bytes.indexOf(QUOTE, opening + 1); quote !== -1; quote = bytes.indexOf(QUOTE, quote + 1)) {
    let backslashes = 0;
    while (bytes[quote - backslashes - 1] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return INCOMPLETE;
}
