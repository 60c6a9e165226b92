import { quoteName, quoteText, unquoteText } from "../../statements/tokens.ts";
import { castOf } from "./casts.ts";
import { AGGREGATES, FUNCTIONS } from "./functions.ts";
import { Argument, is, type Piece, piecesOf, splitAtCommas, textOf, textOfPiece } from "./pieces.ts";

const TAKES_LAMBDAS =
  /^(?:filter|transform\w*|reduce|\w+_match|\w*zip_with|map_filter|regexp_replace|list_\w+|array_\w+|apply)$/;
const ENDS_A_SELECT_LIST = [
  "from",
  "where",
  "group",
  "having",
  "order",
  "limit",
  "offset",
  "union",
  "intersect",
  "except",
];
/** Keywords after which a name is a value. After any other piece but a mark, it is an alias. */
const BEFORE_A_VALUE = ["and", "or", "not", "is", "like", "from", "zone", "escape"];
/** DuckDB's forms of a call, and Athena's that have keywords between their arguments. */
const KEEPS_A_CALL = [":=", "=>", "as", "from", "select"];
const COMMA: Piece = { kind: "symbol", text: ",", value: ",", lead: "" };
const TRIMS: Record<string, string> = { leading: "ltrim", trailing: "rtrim", both: "trim" };
const EXTRACTED: Record<string, string> = {
  dow: "isodow",
  day_of_week: "isodow",
  day_of_month: "day",
  day_of_year: "doy",
  year_of_week: "isoyear",
  yow: "isoyear",
};

/** What stands in place of `length` pieces. */
interface Rewrite {
  sql: string;
  length: number;
}

/**
 * Athena's SQL in DuckDB's dialect. What only DuckDB has passes through. A column without a name would be named after
 * its translation, so it gets the name that `nameOf` gives for the text as it was written.
 */
export function translate(sql: string, nameOf: (expression: string) => string): string {
  const pieces = piecesOf(sql);
  return pieces ? new Translator(nameOf).all(pieces) : sql;
}

class Translator {
  constructor(private readonly nameOf: (expression: string) => string) {}

  readonly all = (pieces: Piece[]): string => {
    let sql = "";
    for (let at = 0; at < pieces.length; ) {
      const rewrite = this.rewrite(pieces, at);
      sql += rewrite ? `${pieces[at].lead || " "}${rewrite.sql}` : textOfPiece(pieces[at], this.all);
      at += rewrite?.length ?? 1;
    }
    return sql;
  };

  private rewrite(pieces: Piece[], at: number): Rewrite | undefined {
    const [before, piece, next] = [pieces[at - 1], pieces[at], pieces[at + 1]];
    if (piece.kind === "string") return literalOf(piece);
    if (piece.kind !== "word" || is(before, ".")) return undefined;
    if (is(piece, "select")) return this.selectList(pieces, at);
    if (is(piece, "values")) return this.values(pieces, at);
    if (is(piece, "decimal") && next?.kind === "string") return decimalOf(next);
    // A timestamp is in UTC, where DuckDB would take it to be in that zone.
    if (is(piece, "at") && is(next, "time")) return { sql: "::TIMESTAMPTZ AT", length: 1 };
    if (!is(next, "(") || !next.inner) return undefined;
    const isAlias = is(before, "as", "(") || (is(before, "*") && is(piece, "replace"));
    if (isAlias || (is(pieces[at + 2], "as") && is(pieces[at + 3], "("))) return undefined;
    if (is(piece, "unnest") && is(before, "from", "join", ",")) return this.unnest(pieces, at);
    if (is(piece, "listagg") && is(pieces[at + 2], "within")) return this.listagg(next.inner, pieces[at + 4]);
    if (AGGREGATES.has(piece.value)) return this.aggregate(pieces, at);
    const sql = this.call(piece.value, next.inner);
    return sql === undefined ? undefined : { sql, length: 2 };
  }

  private selectList(pieces: Piece[], at: number): Rewrite {
    const start = at + (is(pieces[at + 1], "distinct", "all") ? (is(pieces[at + 2], "on") ? 4 : 2) : 1);
    const isEnd = (piece: Piece, place: number): boolean =>
      place >= start && is(piece, ...ENDS_A_SELECT_LIST) && !is(pieces[place - 1], "distinct", "within", ".", "as");
    const end = pieces.some(isEnd) ? pieces.findIndex(isEnd) : pieces.length;
    const items = splitAtCommas(pieces.slice(start, end)).map((item) => {
      const [written, sql] = [textOf(item), this.all(item)];
      return sql === written || hasName(item) ? sql : `${sql} AS ${quoteName(this.nameOf(written.trim()))}`;
    });
    return { sql: `${pieces[at].text}${this.all(pieces.slice(at + 1, start))}${items.join(",")}`, length: end - at };
  }

  /** A row of one value needs no brackets on Athena. */
  private values(pieces: Piece[], at: number): Rewrite | undefined {
    if (is(pieces[at - 1], "default") || !pieces[at + 1] || (at > 0 && !is(pieces[at - 1], "as", "all")))
      return undefined;
    const found = pieces.findIndex((piece, place) => place > at && is(piece, ...ENDS_A_SELECT_LIST));
    const end = found < 0 ? pieces.length : found;
    const rows = splitAtCommas(pieces.slice(at + 1, end)).map((row) => {
      const cells = is(row[0], "row") ? row.slice(1) : row;
      return cells.length === 1 && is(cells[0], "(") ? this.all(cells) : ` (${this.all(row)})`;
    });
    return { sql: `${pieces[at].text}${rows.join(",")}`, length: end - at };
  }

  /** Athena also unnests a map, an array of rows, and several arrays side by side. */
  private unnest(pieces: Piece[], at: number): Rewrite | undefined {
    const lists = splitAtCommas(pieces[at + 1].inner ?? []).map(this.all);
    const isNumbered = is(pieces[at + 2], "with");
    const alias = at + (isNumbered ? 4 : 2);
    const names = pieces[alias + (is(pieces[alias], "as") ? 2 : 1)];
    const width = is(names, "(") ? splitAtCommas(names.inner ?? []).length - Number(isNumbered) : 1;
    if (width < 2 && lists.length < 2) return undefined;
    const isMap = lists.length === 1 && width === 2 && !/\b(?:list_zip|map_entries|row)\s*\(|\[\s*\(/i.test(lists[0]);
    const rows = lists.length > 1 ? `list_zip(${lists.join(", ")})` : isMap ? `map_entries(${lists[0]})` : lists[0];
    const number = isNumbered ? `, generate_subscripts(${rows}, 1)` : "";
    return { sql: `(SELECT unnest(${rows}, max_depth := 2)${number})`, length: alias - at };
  }

  private listagg(args: Piece[], order: Piece | undefined): Rewrite {
    const separator = splitAtCommas(args).length === 1 ? ", ''" : "";
    return { sql: `string_agg(${this.all(args)}${separator} ${this.all(order?.inner ?? [])})`, length: 5 };
  }

  private aggregate(pieces: Piece[], at: number): Rewrite | undefined {
    const inner = pieces[at + 1].inner ?? [];
    let end = at + 2;
    if (is(pieces[end], "filter") && is(pieces[end + 1], "(")) end += 2;
    if (is(pieces[end], "over")) end += 2;
    const isDistinct = is(inner[0], "distinct");
    const orderAt = inner.some((piece) => is(piece, "order"))
      ? inner.findIndex((piece) => is(piece, "order"))
      : inner.length;
    const name = pieces[at].value;
    const args = this.argumentsOf(name, inner.slice(Number(isDistinct), orderAt));
    const over = (call: string): string =>
      `${call.slice(0, -1).replace("(", isDistinct ? "(DISTINCT " : "(")}${this.all(inner.slice(orderAt))})${this.all(pieces.slice(at + 2, end))}`;
    const sql = AGGREGATES.get(name)?.find((rule) => rule.length === args.length + 1)?.(over, ...args);
    return sql === undefined ? undefined : { sql: `(${sql})`, length: end - at };
  }

  private call(name: string, inner: Piece[]): string | undefined {
    const as = inner.findLastIndex((piece) => is(piece, "as"));
    if (/^(?:try_)?cast$/.test(name) && as > 0) {
      return `(${castOf(name, this.all(inner.slice(0, as)), inner.slice(as + 1))})`;
    }
    if (name === "extract" && Object.hasOwn(EXTRACTED, inner[0]?.value)) {
      return `extract(${EXTRACTED[inner[0].value]}${this.all(inner.slice(1))})`;
    }
    if (name === "substring" && inner.some((piece) => is(piece, "from"))) {
      return this.call(
        name,
        inner.map((piece) => (is(piece, "from", "for") ? COMMA : piece)),
      );
    }
    if (name === "trim" && inner[0]?.value in TRIMS && is(inner[1], "from")) {
      return this.call(TRIMS[inner[0].value], inner.slice(2));
    }
    const rules = FUNCTIONS.get(name);
    if (!rules && !(TAKES_LAMBDAS.test(name) && inner.some((piece) => is(piece, "->")))) return undefined;
    if (inner.some((piece, at) => is(piece, ...KEEPS_A_CALL) && !is(inner[at - 1], "distinct"))) return undefined;
    const args = this.argumentsOf(name, inner);
    const sql = rules?.find((rule) => rule.length === args.length || rule.length === 0)?.(...args);
    if (sql) return `(${sql})`;
    return args.some(({ parameters }) => parameters) ? `${name}(${args.join(", ")})` : undefined;
  }

  private argumentsOf(name: string, inner: Piece[]): Argument[] {
    return splitAtCommas(inner).map((pieces, at) => {
      const [first, second] = pieces;
      if (at > 0 && is(second, "->") && TAKES_LAMBDAS.test(name)) {
        const parameters = splitAtCommas(first.inner ?? [first]).map((parameter) => textOf(parameter).trim());
        return new Argument(this.all(pieces.slice(2)), undefined, parameters);
      }
      const isLiteral = pieces.length === 1 && first.text.startsWith("'");
      return new Argument(this.all(pieces), isLiteral ? unquoteText(first.text) : undefined);
    });
  }
}

/** Whether an item of a select list has an alias, or is a star. */
function hasName(item: Piece[]): boolean {
  const [last, before] = [item[item.length - 1], item.at(-2)];
  if (is(item[1], ":") || item.some((piece, at) => is(piece, "*") && (at === 0 || is(item[at - 1], ".")))) return true;
  if (is(item[0], "columns", "unnest") || is(before, "as")) return true;
  if (!before || !["word", "quoted"].includes(last.kind) || is(last, "end", "null")) return false;
  return before.inner !== undefined || (before.kind !== "symbol" && !is(before, "over", ...BEFORE_A_VALUE));
}

function literalOf({ text }: Piece): Rewrite | undefined {
  if (/^x'/i.test(text)) return { sql: `unhex(${text.slice(1).replace(/\s/g, "")})`, length: 1 };
  if (!/^u&'/i.test(text)) return undefined;
  const decoded = unquoteText(text).replace(/\\(?:\+([\da-f]{6})|([\da-f]{4})|\\)/gi, (_, long, short) =>
    (long ?? short) ? String.fromCodePoint(Number.parseInt(long ?? short, 16)) : "\\",
  );
  return { sql: quoteText(decoded), length: 1 };
}

function decimalOf({ text }: Piece): Rewrite {
  const scale = /\.(\d*)/.exec(text)?.[1].length ?? 0;
  return { sql: `CAST(${text} AS DECIMAL(${Math.max(1, text.replace(/\D/g, "").length)}, ${scale}))`, length: 2 };
}
