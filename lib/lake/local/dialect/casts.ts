import { is, type Piece, splitAtCommas, textOf } from "./pieces.ts";

const INTEGERS = ["tinyint", "smallint", "integer", "int", "bigint"];
/** Athena prints a timestamp with as many decimals as it was written with. Those of a table have three. */
const WHOLE_SECONDS = /^\s*timestamp\s*'[^'.]*'$/i;

/** `name` is CAST or TRY_CAST. DuckDB knows a value's type before it runs the query, and keeps only that branch. */
export function castOf(name: string, value: string, type: Piece[]): string {
  const [head, size] = type;
  const cast = (given: string): string => `${name}(${given} AS ${typeOf(type)})`;
  const [text, number] = [`CAST(${value} AS VARCHAR)`, `TRY_CAST(${value} AS DOUBLE)`];
  const isDouble = `typeof(${value}) IN ('DOUBLE', 'FLOAT')`;
  if (is(head, "json") && !size) return `to_json(${value})`;
  if (is(head, ...INTEGERS) && !size) {
    // A half is rounded away from zero, and text with a fraction is no integer.
    return `CASE WHEN ${isDouble} THEN ${cast(`round(${number})`)}
      WHEN typeof(${value}) = 'VARCHAR' THEN ${cast(`regexp_replace(${text}, '(?s)^.*[^-+0-9].*', '\\0 (no integer)')`)}
      ELSE ${cast(value)} END`;
  }
  if (!is(head, "varchar") || is(size, "[") || WHOLE_SECONDS.test(value)) return cast(value);
  const spelled = `CASE WHEN ${isDouble} THEN athena_scientific(TRY_CAST(${text} AS DOUBLE))
    WHEN typeof(${value}) = 'JSON' THEN ${text} ->> '$'
    WHEN typeof(${value}) = 'TIMESTAMP' THEN strftime(TRY_CAST(${text} AS TIMESTAMP), '%Y-%m-%d %H:%M:%S.%g')
    ELSE ${text} END`;
  return size?.inner ? `left(${spelled}, ${textOf(size.inner)})` : spelled;
}

function typeOf(type: Piece[]): string {
  const [head, brackets] = type;
  const parts = is(brackets, "(") && type.length === 2 ? splitAtCommas(brackets.inner ?? []) : [];
  if (is(head, "array") && parts.length === 1) return `${typeOf(parts[0])}[]`;
  if (is(head, "array") && is(brackets, "<")) return `${typeOf(type.slice(2, -1))}[]`;
  if (is(head, "map") && parts.length === 2) return `MAP(${parts.map(typeOf).join(", ")})`;
  if (is(head, "row") && parts.length > 0) {
    return `STRUCT(${parts.map(([field, ...rest]) => `${field.text} ${typeOf(rest)}`).join(", ")})`;
  }
  return is(head, "decimal") && !brackets ? "DECIMAL(38, 0)" : textOf(type);
}
