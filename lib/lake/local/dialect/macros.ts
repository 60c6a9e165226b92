/** Whether SQL asks for decimals. No table of Songlake's has one, and a bare 1.0 rounds nothing: see `roundingLiteral`. */
export const HAS_DECIMALS = /\bdecimal\b/i;

/** What depends on a value's type, which only the engine knows. It picks the overload. */
const HELPERS: Record<string, string[]> = {
  // Athena hashes bytes to bytes. DuckDB also hashes text, to text.
  athena_digest: ["(x VARCHAR, hex) AS hex", "(x, hex) AS unhex(hex)"],
  // An array with a null may or may not hold what is sought.
  athena_lacks: [
    "(x VARCHAR) AS false",
    "(x) AS CASE WHEN NOT coalesce(list_contains(json_type(to_json(x), '$[*]'), 'NULL'), false) THEN false END",
  ],
  athena_like_date: ["(x, model DATE) AS x::DATE", "(x, model) AS x"],
  // A date without a year is in 1970, not 1900.
  athena_parse: [
    "(x, pattern) AS strptime(x, pattern) + to_years(CASE WHEN regexp_matches(pattern, '%[YyG]') THEN 0 ELSE 70 END)",
  ],
  athena_reverse: ["(x VARCHAR) AS reverse(x)", "(x) AS list_reverse(x)"],
  // Java's way to write a double: 1.5E0.
  athena_scientific: [
    String.raw`(x) AS CASE WHEN x = 0 THEN '0E0' WHEN isnan(x) THEN 'NaN' WHEN isinf(x) THEN replace(x::VARCHAR, 'inf', 'Infinity')
      ELSE if(x < 0, '-', '')
        || regexp_replace(regexp_replace(trim(regexp_replace(x::VARCHAR, 'e.*|[-.]', '', 'g'), '0'), '^.$', '\00'), '^.', '\0.')
        || 'E' || split_part(printf('%.16e', x * (1 + 3e-16)), 'e', 2)::INTEGER END`,
  ],
  athena_sequence: [
    "(a DATE, b DATE) AS generate_series(a, b, to_days(CASE WHEN a > b THEN -1 ELSE 1 END))::DATE[]",
    "(a, b) AS generate_series(a, b, CASE WHEN a > b THEN -1 ELSE 1 END)",
    // Each from the start, so that a short month does not move those after it.
    "(a DATE, b DATE, step) AS list_filter(list_transform(generate_series(a, b, step), lambda _x, _i: (a + step * (_i - 1))::DATE), lambda _x: _x BETWEEN least(a, b) AND greatest(a, b))",
    "(a, b, step) AS generate_series(a, b, step)",
  ],
};

const builtIn = (operator: string): string => `system.main."${operator}"`;
const dateArithmetic = (operator: string): string[] => [
  `(a DATE, b INTERVAL) AS CASE WHEN ${builtIn(operator)}(a, b)::TIME <> TIME '00:00' THEN error('Athena adds no hours, minutes or seconds to a date. Cast it to a timestamp.') ELSE ${builtIn(operator)}(a, b)::DATE END`,
  `(a, b) AS ${builtIn(operator)}(a, b)`,
  `(a) AS ${builtIn(operator)}(a)`,
];

/** DuckDB looks an operator up by its name, so a macro can stand in for it. Each is made only where it may matter. */
const OPERATORS: [RegExp, string, string[]][] = [
  // A quotient of decimals has the scale of their sum.
  [
    HAS_DECIMALS,
    '"//"',
    [`(a, b) AS cast_to_type(${builtIn("//")}(a, b), ${builtIn("+")}(${builtIn("+")}(a, b), 0::INTEGER))`],
  ],
  // A date stays a date.
  [/\+\s*interval\b/i, '"+"', dateArithmetic("+")],
  [/-\s*interval\b/i, '"-"', dateArithmetic("-")],
];

/** The statements that make the macros which translated SQL needs. */
export function macrosFor(sql: string): string[] {
  const helpers = Object.entries(HELPERS).filter(([name]) => sql.includes(`${name}(`));
  const operators = OPERATORS.filter(([sign]) => sign.test(sql)).map(
    ([, name, overloads]) => [name, overloads] as const,
  );
  return [...helpers, ...operators].map(
    ([name, overloads]) => `CREATE TEMP MACRO IF NOT EXISTS ${name}${overloads.join(", ")}`,
  );
}
