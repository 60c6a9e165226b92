import { unifyLineEnds } from "../../csv/cells.ts";
import { CR, isLineEnd, LF, QUOTE, SPACE } from "../../csv/dialect.ts";
import { Fault } from "../records.ts";

/** Strings are copied four bytes at a time, and so a little past their end. */
export const SLACK_BYTES = 4;

const TAB = 0x09;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const [PLUS, MINUS, POINT, ZERO, NINE, LETTER_E] = Buffer.from("+-.09e");
const LOWER_CASE_BIT = 0x20;
const REPLACEMENT_CHARACTER = 0xfffd;

const ESCAPES = new Uint8Array(256);
for (const letter of '"\\/bfnrt') ESCAPES[letter.charCodeAt(0)] = JSON.parse(`"\\${letter}"`).charCodeAt(0);
const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  "0123456789abcdef".indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** Python writes NaN and Infinity, which JSON does not have. NaN is how pandas spells a missing value. */
const WORDS = ["true", "false", "Infinity", "-Infinity"].map((word) => Buffer.from(word));
const MISSING_WORDS = ["null", "NaN"].map((word) => Buffer.from(word));

/**
 * Steps through JSON text in which every line has a line end, and copies the values, unescaped, one after the other.
 * Unlike JSON.parse it makes no string of a lyric, and keeps every digit of a number. It throws a `Fault` at bad JSON.
 */
export class Tokens {
  text: Buffer = Buffer.alloc(0);
  position = 0;
  lineStart = 0;
  values: Buffer = Buffer.alloc(0);
  used = 0;

  private textView: DataView = new DataView(new ArrayBuffer(0));
  private valuesView: DataView = this.textView;
  private sawCarriageReturn = false;

  load(text: Buffer, values: Buffer): void {
    this.text = text;
    this.values = values;
    this.used = 0;
    this.textView = new DataView(text.buffer, text.byteOffset, text.length);
    this.valuesView = new DataView(values.buffer, values.byteOffset, values.length);
  }

  /** The next byte that is no space. */
  peek(): number {
    let byte = this.text[this.position];
    while (byte === SPACE || byte === TAB) byte = this.text[++this.position];
    return byte;
  }

  /** Passes this mark if it comes next. */
  accept(mark: number): boolean {
    if (this.peek() !== mark) return false;
    this.position++;
    return true;
  }

  /** Passes these bytes if they come next. They have no line end, so the comparison stays within the line. */
  acceptBytes(bytes: Uint8Array): boolean {
    const { text, position } = this;
    for (let index = 0; index < bytes.length; index++) if (text[position + index] !== bytes[index]) return false;
    this.position += bytes.length;
    return true;
  }

  unexpected(expected: string): Fault {
    const column = this.position - this.lineStart + 1;
    return new Fault(
      "bad_json",
      isLineEnd(this.text[this.position])
        ? `It is not JSON: the line ends where ${expected} should be.`
        : `It is not JSON: byte ${column} of the line should be ${expected}.`,
    );
  }

  /** Copies the string, number or word that comes next. It is false for a missing value, which has no bytes. */
  copyScalar(): boolean {
    const start = this.position;
    const first = this.text[start];
    if (first === QUOTE) {
      this.copyString();
      return true;
    }
    if (isDigit(first) || (first === MINUS && isDigit(this.text[start + 1]))) this.passNumber();
    else if (this.acceptAny(MISSING_WORDS)) return false;
    else if (!this.acceptAny(WORDS)) throw this.unexpected("a value");
    const { text, values, position } = this;
    for (let from = start; from < position; from++) values[this.used++] = text[from];
    return true;
  }

  copyString(): void {
    const { text, values, textView, valuesView, used: start } = this;
    const lastWord = text.length - SLACK_BYTES;
    let from = this.position + 1;
    let to = start;
    for (;;) {
      while (from <= lastWord) {
        const word = textView.getInt32(from, true);
        valuesView.setInt32(to, word, true);
        const marks = specialBytes(word);
        if (marks !== 0) {
          const plain = (31 - Math.clz32(marks & -marks)) >> 3;
          from += plain;
          to += plain;
          break;
        }
        from += 4;
        to += 4;
      }
      const byte = text[from];
      if (byte === QUOTE) break;
      if (byte === BACKSLASH && ESCAPES[text[from + 1]] > CR) {
        values[to++] = text[from + 1];
        from += 2;
      } else if (byte === BACKSLASH && ESCAPES[text[from + 1]] === LF) {
        values[to++] = LF;
        from += 2;
      } else {
        this.position = from;
        this.used = to;
        this.copyCharacter();
        from = this.position;
        to = this.used;
      }
    }
    this.position = from + 1;
    this.used = to;
    if (this.sawCarriageReturn) this.used = start + unifyLineEnds(values.subarray(start, to)).copy(values, start);
    this.sawCarriageReturn = false;
  }

  /** The rarer escapes, and a byte that the quick loop stopped at. A bare tab is not JSON, but means only one thing. */
  private copyCharacter(): void {
    const { text, position } = this;
    const byte = text[position];
    if (isLineEnd(byte)) throw this.unexpected("a closing quote");
    if (byte !== BACKSLASH) {
      this.values[this.used++] = text[this.position++];
      return;
    }
    const letter = text[++this.position];
    if (letter !== LETTER_U && ESCAPES[letter] === 0) throw this.unexpected("an escape");
    this.position++;
    const code = letter === LETTER_U ? this.codePoint() : ESCAPES[letter];
    if (code === CR) this.sawCarriageReturn = true;
    this.used = writeUtf8(code, this.values, this.used);
  }

  private codePoint(): number {
    const high = this.codeUnit();
    if (high < 0xd800 || high > 0xdfff) return high;
    const { text, position } = this;
    if (high < 0xdc00 && text[position] === BACKSLASH && text[position + 1] === LETTER_U) {
      this.position += 2;
      const low = this.codeUnit();
      if (low >= 0xdc00 && low <= 0xdfff) return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
      this.position = position;
    }
    return REPLACEMENT_CHARACTER;
  }

  private codeUnit(): number {
    let unit = 0;
    for (const end = this.position + 4; this.position < end; this.position++) {
      const digit = HEX_DIGITS[this.text[this.position]];
      if (digit < 0) throw this.unexpected("a hexadecimal digit");
      unit = (unit << 4) | digit;
    }
    return unit;
  }

  private acceptAny(words: Buffer[]): boolean {
    for (const word of words) if (this.acceptBytes(word)) return true;
    return false;
  }

  private passNumber(): void {
    const { text } = this;
    if (text[this.position] === MINUS) this.position++;
    if (text[this.position] === ZERO) this.position++;
    else this.passDigits();
    if (text[this.position] === POINT) {
      this.position++;
      this.passDigits();
    }
    if ((text[this.position] | LOWER_CASE_BIT) !== LETTER_E) return;
    this.position++;
    if (text[this.position] === PLUS || text[this.position] === MINUS) this.position++;
    this.passDigits();
  }

  private passDigits(): void {
    if (!isDigit(this.text[this.position])) throw this.unexpected("a digit");
    while (isDigit(this.text[this.position])) this.position++;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}

/** Of four bytes, the first quote, backslash or control character is the first whose top bit is set. */
function specialBytes(word: number): number {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  return ((quotes - 0x01010101) | (backslashes - 0x01010101) | (word - 0x20202020)) & ~word & 0x80808080;
}

/** Gives the end of what it wrote. */
function writeUtf8(code: number, target: Buffer, start: number): number {
  if (code < 0x80) {
    target[start] = code;
    return start + 1;
  }
  const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  target[start] = (0xff80 >> following) | (code >> (6 * following));
  for (let index = 1; index <= following; index++)
    target[start + index] = 0x80 | ((code >> (6 * (following - index))) & 0x3f);
  return start + following + 1;
}
