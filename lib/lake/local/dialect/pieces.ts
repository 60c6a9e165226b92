import { InputError } from "../../../errors.ts";
import { type Token, tokenize } from "../../statements/tokens.ts";

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/** A token, or a pair of brackets with what stands between them. */
export interface Piece extends Pick<Token, "kind" | "text" | "value"> {
  /** The blanks and comments in front of it. */
  lead: string;
  inner?: Piece[];
}

/** Undefined where the brackets do not pair up, which the engine explains better. */
export function piecesOf(sql: string): Piece[] | undefined {
  const root: Piece[] = [];
  const open: Piece[] = [];
  let end = 0;
  for (const { kind, text, value, start } of tokenize(sql)) {
    const piece: Piece = { kind, text, value, lead: sql.slice(end, start) };
    end = start + text.length;
    if (Object.values(CLOSERS).includes(text)) {
      if (CLOSERS[open.pop()?.text ?? ""] !== text) return undefined;
      continue;
    }
    (open.at(-1)?.inner ?? root).push(piece);
    if (Object.hasOwn(CLOSERS, text)) open.push(Object.assign(piece, { inner: [] }));
  }
  return open.length === 0 ? root : undefined;
}

/** `inside` gives the text between a pair of brackets. */
export function textOfPiece({ lead, text, inner }: Piece, inside: (pieces: Piece[]) => string = textOf): string {
  return inner ? `${lead}${text}${inside(inner)}${CLOSERS[text]}` : lead + text;
}

export function textOf(pieces: Piece[]): string {
  return pieces.map((piece) => textOfPiece(piece)).join("");
}

/** Whether it is one of these keywords or marks, and no quoted name that is spelled the same. */
export function is(piece: Piece | undefined, ...values: string[]): boolean {
  return piece !== undefined && piece.kind !== "quoted" && values.includes(piece.value);
}

export function splitAtCommas(pieces: Piece[]): Piece[][] {
  const parts: Piece[][] = pieces.length > 0 ? [[]] : [];
  for (const piece of pieces) {
    if (is(piece, ",")) parts.push([]);
    else parts[parts.length - 1].push(piece);
  }
  return parts;
}

/** A function's argument, in DuckDB's dialect. */
export class Argument {
  constructor(
    /** For a lambda, its body. */
    readonly sql: string,
    /** What it holds, if it is a string literal. */
    readonly literal?: string,
    readonly parameters?: string[],
  ) {}

  toString(): string {
    return this.parameters ? `lambda ${this.parameters.join(", ")}: ${this.sql}` : `(${this.sql})`;
  }

  /** The value of a lambda for these values. */
  of(...values: string[]): string {
    if (this.parameters?.length !== values.length) {
      throw new InputError(`A lambda of ${values.length} parameters is expected in place of ${this.sql.trim()}.`);
    }
    return this.parameters.reduceRight((body, name, at) => withValue(values[at], name, body), this.sql);
  }
}

/** Works a value out once, and names it. A subquery may stand in the value, though not in the body of a lambda. */
export function withValue(value: Argument | string, name: string, body: string): string {
  return `list_transform([${value}], lambda ${name}: ${body})[1]`;
}

/** For what the laptop cannot work out as Athena does. */
export function unsupported(what: string, instead = "Run the query with --stack."): InputError {
  return new InputError(`${what} works on Athena, and not on a laptop. ${instead}`);
}
