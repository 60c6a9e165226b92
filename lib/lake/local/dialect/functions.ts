import { quoteText } from "../../statements/tokens.ts";
import { HAS_DECIMALS } from "./macros.ts";
import { jodaFormatOf, mysqlFormatOf, patternOf, replacementOf, testPatternOf } from "./patterns.ts";
import { type Argument, unsupported, withValue } from "./pieces.ts";

/**
 * A call of one of Athena's functions, in DuckDB's dialect. It applies to calls with as many arguments as it has
 * parameters, or with any number if it declares none. Undefined leaves the call as it is.
 */
type Rule = (...args: Argument[]) => string | undefined;

/** `over` calls one of DuckDB's aggregates with the call's own DISTINCT, ORDER BY, FILTER and OVER. */
type AggregateRule = (over: (call: string) => string, ...args: Argument[]) => string | undefined;

const WHITESPACE = quoteText(
  " \t\n\v\f\r\x1c\x1d\x1e\x1f\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u2028\u2029\u205f\u3000",
);
const ASCII = "list_aggr(list_transform(range(1, 128), lambda _c: chr(_c::INTEGER)), 'string_agg', '')";

const unlessNull = (args: Argument[], value: string): string =>
  `CASE WHEN ${args.map((arg) => `${arg} IS NOT NULL`).join(" AND ")} THEN ${value} END`;
const hasNull = (items: Argument | string): string => `list_count(${items}) < len(${items})`;
const holds = (items: string, item: string): string => `list_position(${items}, ${item}) IS NOT NULL`;
const distinct = (items: string): string =>
  withValue(items, "_l", "list_filter(_l, lambda _x, _i: list_position(_l, _x) = _i)");
const among = (items: Argument, others: Argument, not: string): string =>
  unlessNull(
    [others],
    withValue(others, "_o", distinct(`list_filter(${items}, lambda _x: ${not} ${holds("_o", "_x")})`)),
  );
/** A null among the answers makes the result null, unless `decisive` is among them. */
const matches = (items: Argument, test: Argument, decisive: boolean): string =>
  withValue(
    `list_transform(${items}, ${test})`,
    "_l",
    `CASE WHEN list_contains(_l, ${decisive}) THEN ${decisive} WHEN list_count(_l) = len(_l) THEN ${!decisive} END`,
  );
const mapEntries = (map: Argument, key: string, value: string): string =>
  `map_from_entries(list_transform(map_entries(${map}), lambda _e: {'key': ${key}, 'value': ${value}}))`;
const inTime = (unit: Argument, count: Argument): string => `${count} * CAST('1 ' || ${unit} AS INTERVAL)`;
const jsonPath = (path: Argument): string =>
  path.literal === undefined ? `${path}` : quoteText(path.literal.replace(/\[(["'])(.*?)\1\]/g, '."$2"'));
const atPath = (json: Argument, path: Argument, body: string): string =>
  withValue(`CASE WHEN json_valid(${json}) THEN json_extract(${json}, ${jsonPath(path)}) END`, "_j", body);
const isJsonScalar = (json: Argument | string): string => `json_type(${json}) NOT IN ('ARRAY', 'OBJECT')`;
const substring: Rule[] = [
  (text, start) => `substr(${text}, ${startOf(text, start)})`,
  (text, start, length) =>
    `substr(${text}, ${startOf(text, start)}, ${unlessNull([length], `greatest(${length}, 0)`)})`,
];

/** Athena gives no text for a start of 0, or for one before the text's beginning. */
function startOf(text: Argument, start: Argument): string {
  if (/^\s*[1-9]\d*$/.test(start.sql)) return start.sql;
  return `CASE WHEN ${start} = 0 OR -${start} > length(${text}) THEN length(${text}) + 1 ELSE ${start} END`;
}

/** DuckDB counts edits in bytes, so each character is first given a byte of its own. */
function editDistance(name: string): Rule {
  const letters = (text: string): string => `translate(${text}, _d, ${ASCII})`;
  const refusal = quoteText("On a laptop, an edit distance takes texts of at most 127 different characters.");
  const distance = `CASE WHEN length(_d) > 127 THEN error(${refusal}) ELSE ${name}(${letters("_p[1]")}, ${letters("_p[2]")}) END`;
  const wide = withValue("array_to_string(list_distinct(string_split(_p[1] || _p[2], '')), '')", "_d", distance);
  const body = `CASE WHEN strlen(_p[1] || _p[2]) = length(_p[1] || _p[2]) THEN ${name}(_p[1], _p[2]) ELSE ${wide} END`;
  return (a, b) => withValue(`[${a}, ${b}]`, "_p", body);
}

/** Java's %s takes a value of any type, and DuckDB's own `format` has braces. */
function format(template: Argument, ...values: Argument[]): string | undefined {
  if (template.literal === undefined)
    throw unsupported("format with a pattern that is worked out", "Write it in quotes.");
  if (/\{.*\}/.test(template.literal) && !/%[-\d.,]*[sdf]/.test(template.literal)) return undefined;
  const specifiers = (template.literal.match(/%[^a-zA-Z%]*[a-zA-Z%]/g) ?? []).filter((found) => found !== "%%");
  const other = specifiers.find((found) => !/^%[-+0, ]*\d*(?:\.\d+)?[sdfxXo]$/.test(found));
  if (other) throw unsupported(`${other} in format`);
  const typed = values.map((value, at) => {
    if (specifiers[at]?.endsWith("s")) return `coalesce(CAST(${value} AS VARCHAR), 'null')`;
    // Java rounds a half up, and printf to even.
    return specifiers[at]?.endsWith("f")
      ? `round(${value}, ${/\.(\d+)/.exec(specifiers[at])?.[1] ?? 6})::DOUBLE`
      : value;
  });
  return `printf(${[template, ...typed].join(", ")})`;
}

const STRINGS: Record<string, Rule | Rule[]> = {
  codepoint: (text) => `unicode(${text})`,
  concat: (...parts) => parts.join(" || "),
  format: (...args) => (args.length > 0 ? format(args[0], ...args.slice(1)) : undefined),
  from_utf8: (bytes) => `decode(${bytes})`,
  hamming_distance: editDistance("hamming"),
  levenshtein_distance: editDistance("levenshtein"),
  ltrim: (text) => `ltrim(${text}, ${WHITESPACE})`,
  md5: (bytes) => `athena_digest(${bytes}, md5(${bytes}))`,
  normalize: [
    (text) => `nfc_normalize(${text})`,
    (text, form) => {
      if (form.sql.trim().toLowerCase() !== "nfc") throw unsupported(`normalize to ${form.sql.trim()}`);
      return `nfc_normalize(${text})`;
    },
  ],
  replace: [
    (text, old) => `replace(${text}, ${old}, '')`,
    (text, old, fresh) =>
      old.literal === "" ? `${fresh} || array_to_string(string_split(${text}, ''), ${fresh}) || ${fresh}` : undefined,
  ],
  reverse: (value) => `athena_reverse(${value})`,
  rtrim: (text) => `rtrim(${text}, ${WHITESPACE})`,
  sha1: (bytes) => `athena_digest(${bytes}, sha1(${bytes}))`,
  sha256: (bytes) => `athena_digest(${bytes}, sha256(${bytes}))`,
  split: (text, by, limit) =>
    withValue(
      `string_split(${text}, ${by})`,
      "_l",
      `CASE WHEN len(_l) <= ${limit} THEN _l ELSE _l[:${limit} - 1] || [list_reduce(_l[${limit}:], lambda _a, _b: _a || ${by} || _b)] END`,
    ),
  split_part: (text, by, place) => `string_split(${text}, ${by})[${place}]`,
  split_to_map: (text, between, within) =>
    `map_from_entries(list_transform(list_filter(string_split(${text}, ${between}), lambda _e: _e <> ''), lambda _e: {'key': string_split(_e, ${within})[1], 'value': string_split(_e, ${within})[2]}))`,
  strpos: (text, sought, instance) =>
    unlessNull(
      [text, sought, instance],
      `coalesce(list_filter(range(1, length(${text}) + 1), lambda _i: substr(${text}, _i, length(${sought})) = ${sought})[${instance}], 0)`,
    ),
  substr: substring,
  substring,
  to_utf8: (text) => `encode(${text})`,
  trim: (text) => `trim(${text}, ${WHITESPACE})`,
  upper: (text) => `replace(upper(${text}), 'ẞ', 'ß')`,
};

const REGULAR_EXPRESSIONS: Record<string, Rule | Rule[]> = {
  regexp_count: (text, pattern) => `len(regexp_extract_all(${text}, ${patternOf(pattern)}))`,
  regexp_extract: [
    (text, pattern) =>
      `CASE WHEN regexp_matches(${text}, ${patternOf(pattern)}) THEN regexp_extract(${text}, ${patternOf(pattern)}) END`,
    (text, pattern, group) =>
      /^\s*['[]/.test(group.sql) ? undefined : `regexp_extract_all(${text}, ${patternOf(pattern)}, ${group})[1]`,
  ],
  regexp_extract_all: [
    (text, pattern) => `regexp_extract_all(${text}, ${patternOf(pattern)})`,
    (text, pattern, group) => `regexp_extract_all(${text}, ${patternOf(pattern)}, ${group})`,
  ],
  regexp_like: (text, pattern) => `regexp_matches(${text}, ${testPatternOf(pattern)})`,
  regexp_position: (text, pattern) =>
    `CASE regexp_matches(${text}, ${patternOf(pattern)}) WHEN false THEN -1 ELSE length(regexp_extract(${text}, '^((?s:.*?))(?:' || ${patternOf(pattern)} || ')', 1)) + 1 END`,
  regexp_replace: [
    (text, pattern) => `regexp_replace(${text}, ${patternOf(pattern)}, '', 'g')`,
    (text, pattern, fresh) => `regexp_replace(${text}, ${patternOf(pattern)}, ${replacementOf(fresh, pattern)}, 'g')`,
  ],
  regexp_split: (text, pattern) => `regexp_split_to_array(${text}, ${patternOf(pattern)})`,
};

const NUMBERS: Record<string, Rule | Rule[]> = {
  bitwise_and: (a, b) => `${a} & ${b}`,
  bitwise_not: (a) => `~${a}`,
  bitwise_or: (a, b) => `${a} | ${b}`,
  bitwise_xor: (a, b) => `xor(${a}, ${b})`,
  e: () => "exp(1)",
  greatest: (...values) => unlessNull(values, `greatest(${values.join(", ")})`),
  if: (condition, value) => `CASE WHEN ${condition} THEN ${value} END`,
  infinity: () => "'Infinity'::DOUBLE",
  is_finite: (x) => `isfinite(${x})`,
  is_infinite: (x) => `isinf(${x})`,
  is_nan: (x) => `isnan(${x})`,
  least: (...values) => unlessNull(values, `least(${values.join(", ")})`),
  nan: () => "'NaN'::DOUBLE",
  rand: (...bounds) => randomOf(bounds),
  random: (...bounds) => randomOf(bounds),
  to_base: (x, radix) => `CASE WHEN ${x} < 0 THEN '-' ELSE '' END || lower(to_base(abs(${x}), ${radix}))`,
  truncate: [(x) => `trunc(${x})`, (x, digits) => `trunc(${x}, ${digits})`],
  width_bucket: [
    (x, bounds) => unlessNull([x], `len(list_filter(${bounds}, lambda _b: _b <= ${x}))`),
    (x, from, to, count) =>
      unlessNull(
        [x],
        `greatest(0, least(${count} + 1, floor(${count} * (${x}::DOUBLE - ${from}) / (${to} - ${from})) + 1))::BIGINT`,
      ),
  ],
};

function randomOf(bounds: Argument[]): string {
  const [from, to] = bounds.length === 1 ? ["0", bounds[0]] : bounds;
  return to ? `${from} + floor(random() * (${to} - ${from}))::BIGINT` : "random()";
}

const DATES: Record<string, Rule | Rule[]> = {
  date_add: (unit, count, moment) => `cast_to_type(${moment} + ${inTime(unit, count)}, ${moment})`,
  // Athena counts the units that have passed in full.
  date_diff: (unit, from, to) => `date_sub(${unit}, ${from}, ${to})`,
  date_format: (moment, pattern) => `strftime(${moment}, ${mysqlFormatOf(pattern)})`,
  date_parse: (text, pattern) => `athena_parse(${text}, ${mysqlFormatOf(pattern)})`,
  date_trunc: (unit, moment) => `athena_like_date(date_trunc(${unit}, ${moment}), ${moment})`,
  day_of_month: (moment) => `day(${moment})`,
  day_of_week: (moment) => `isodow(${moment})`,
  day_of_year: (moment) => `dayofyear(${moment})`,
  dow: (moment) => `isodow(${moment})`,
  doy: (moment) => `dayofyear(${moment})`,
  format_datetime: (moment, pattern) => `strftime(${moment}, ${jodaFormatOf(pattern)})`,
  from_iso8601_date: (text) => `CAST(${text} AS DATE)`,
  from_iso8601_timestamp: (text) => `CAST(${text} AS TIMESTAMPTZ)`,
  from_unixtime: (seconds) => `to_timestamp(round(${seconds}, 3))`,
  last_day_of_month: (moment) => `last_day(${moment})`,
  millisecond: (moment) => `millisecond(${moment}) % 1000`,
  parse_datetime: (text, pattern) => `CAST(athena_parse(${text}, ${jodaFormatOf(pattern)}) AS TIMESTAMPTZ)`,
  to_iso8601: (moment) =>
    `strftime(${moment}, CASE typeof(${moment}) WHEN 'DATE' THEN '%Y-%m-%d' WHEN 'TIMESTAMP' THEN '%Y-%m-%dT%H:%M:%S.%g' ELSE '%Y-%m-%dT%H:%M:%S.%gZ' END)`,
  to_unixtime: (moment) => `epoch(${moment})`,
  week_of_year: (moment) => `week(${moment})`,
  year_of_week: (moment) => `isoyear(${moment})`,
  yow: (moment) => `isoyear(${moment})`,
};

const ARRAYS: Record<string, Rule | Rule[]> = {
  all_match: (items, test) => matches(items, test, false),
  any_match: (items, test) => matches(items, test, true),
  array_distinct: (items) => distinct(`${items}`),
  array_except: (items, others) => among(items, others, "NOT"),
  array_intersect: (items, others) => among(items, others, ""),
  array_join: [
    (items, by) => unlessNull([items], `coalesce(array_to_string(${items}, ${by}), '')`),
    (items, by, filler) =>
      `array_to_string(list_transform(${items}, lambda _x: coalesce(_x::VARCHAR, ${filler})), ${by})`,
  ],
  array_max: (items) => `CASE WHEN NOT ${hasNull(items)} THEN list_max(${items}) END`,
  array_min: (items) => `CASE WHEN NOT ${hasNull(items)} THEN list_min(${items}) END`,
  array_position: (items, item) => unlessNull([items, item], `coalesce(list_position(${items}, ${item}), 0)`),
  array_remove: (items, item) => unlessNull([item], `list_filter(${items}, lambda _x: _x IS DISTINCT FROM ${item})`),
  array_sort: (_items, order) => {
    if (order.parameters) throw unsupported("array_sort with a lambda", "For a falling order: reverse(array_sort(x))");
    return undefined;
  },
  array_union: (items, others) => distinct(`${items} || ${others}`),
  arrays_overlap: (a, b) =>
    `CASE WHEN list_has_any(${a}, ${b}) THEN true WHEN len(${a}) * len(${b}) = 0 OR NOT (${hasNull(a)} OR ${hasNull(b)}) THEN false END`,
  cardinality: (items) => `cardinality(${items})::BIGINT`,
  contains: (items, item) =>
    `CASE contains(${items}, ${item}) WHEN true THEN true WHEN false THEN athena_lacks(${items}) END`,
  element_at: (items, place) => `${items}[${place}]`,
  ngrams: (items, n) =>
    withValue(
      items,
      "_l",
      `list_transform(range(1, greatest(len(_l) - ${n}, 0) + 2), lambda _i: _l[_i:_i + ${n} - 1])`,
    ),
  none_match: (items, test) => `NOT ${matches(items, test, true)}`,
  reduce: (items, start, step, finish) => finish.of(`list_reduce(${items}, ${step}, ${start})`),
  repeat: (item, count) => `list_transform(range(${count}), lambda _i: ${item})`,
  sequence: [
    (from, to) => `athena_sequence(${from}, ${to})`,
    (from, to, step) => `athena_sequence(${from}, ${to}, ${step})`,
  ],
  slice: (items, start, length) =>
    `${items}[${start} : CASE WHEN ${length} = 0 OR -${start} > len(${items}) THEN 0 WHEN ${start} < 0 THEN least(${start} + ${length} - 1, -1) ELSE ${start} + ${length} - 1 END]`,
  transform: (items, change) => `list_transform(${items}, ${change})`,
  trim_array: (items, count) => `${items}[:len(${items}) - ${count}]`,
  zip: (...lists) => unlessNull(lists, `list_zip(${lists.join(", ")})`),
  zip_with: (a, b, join) =>
    unlessNull([a, b], `list_transform(list_zip(${a}, ${b}), lambda _z: ${join.of("_z[1]", "_z[2]")})`),
};

const MAPS: Record<string, Rule | Rule[]> = {
  map_concat: (...maps) => unlessNull(maps, `map_concat(${maps.join(", ")})`),
  map_filter: (map, test) =>
    `map_from_entries(list_filter(map_entries(${map}), lambda _e: ${test.of("_e['key']", "_e['value']")}))`,
  transform_keys: (map, change) => mapEntries(map, change.of("_e['key']", "_e['value']"), "_e['value']"),
  transform_values: (map, change) => mapEntries(map, "_e['key']", change.of("_e['key']", "_e['value']")),
};

const JSON_FUNCTIONS: Record<string, Rule | Rule[]> = {
  is_json_scalar: (json) => isJsonScalar(json),
  json_array_contains: (json, item) => `list_contains(json_extract(${json}, '$[*]'), to_json(${item}))`,
  json_array_length: (json) =>
    `CASE WHEN try(json_type(${json})) = 'ARRAY' THEN json_array_length(${json})::BIGINT END`,
  json_extract: (json, path) => atPath(json, path, "_j"),
  json_extract_scalar: (json, path) => atPath(json, path, `CASE WHEN ${isJsonScalar("_j")} THEN _j ->> '$' END`),
  json_format: (json) => `json(${json})::VARCHAR`,
  json_parse: (text) => `json(${text})`,
  json_size: (json, path) => atPath(json, path, "len(json_keys(_j)) + json_array_length(_j)::BIGINT"),
  json_value: () => {
    throw unsupported("json_value", "Write json_extract_scalar(json, '$.path').");
  },
};

/** Only those that DuckDB lacks, or that mean something else there. */
export const FUNCTIONS: ReadonlyMap<string, Rule[]> = new Map(
  [STRINGS, REGULAR_EXPRESSIONS, NUMBERS, DATES, ARRAYS, MAPS, JSON_FUNCTIONS].flatMap((rules) =>
    Object.entries(rules).map(([name, rule]) => [name, [rule].flat()] as const),
  ),
);

const entriesOf = (over: (call: string) => string, key: Argument, value: Argument): string =>
  `list_filter(${over(`list({'key': ${key}, 'value': ${value}})`)}, lambda _e: _e['key'] IS NOT NULL)`;
const groupedByKey = (entries: string, pick: string): string =>
  withValue(
    entries,
    "_m",
    `CASE WHEN len(_m) > 0 THEN map_from_entries(list_transform(${distinct("list_transform(_m, lambda _e: _e['key'])")}, lambda _k: {'key': _k, 'value': list_transform(list_filter(_m, lambda _e: _e['key'] = _k), lambda _e: _e['value'])${pick}})) END`,
  );

const AGGREGATE_RULES: Record<string, AggregateRule | AggregateRule[]> = {
  approx_distinct: [(over, x) => over(`count(DISTINCT ${x})`), (over, x, _error) => over(`count(DISTINCT ${x})`)],
  approx_percentile: (over, x, share) => over(`quantile_disc(${x}, ${share})`),
  // The average of decimals is a decimal of the same scale.
  avg: (over, x) => {
    if (!HAS_DECIMALS.test(x.sql)) return undefined;
    const [mean, sum] = [over(`avg(${x})`), over(`sum(${x})`)];
    return `CASE WHEN typeof(${sum}) LIKE 'DECIMAL%' THEN cast_to_type(${mean}, ${sum})::DOUBLE ELSE ${mean} END`;
  },
  bitwise_and_agg: (over, x) => over(`bit_and(${x})`),
  bitwise_or_agg: (over, x) => over(`bit_or(${x})`),
  corr: (over, y, x) => `nullif(${over(`corr(${y}, ${x})`)}, 'NaN'::DOUBLE)`,
  count_if: (over, condition) => over(`count(CASE WHEN ${condition} THEN 1 END)`),
  every: (over, condition) => over(`bool_and(${condition})`),
  geometric_mean: (over, x) => `exp(${over(`avg(ln(${x}))`)})`,
  map_agg: (over, key, value) => groupedByKey(entriesOf(over, key, value), "[1]"),
  max_by: (over, x, by) => over(`arg_max_null(${x}, ${by})`),
  min_by: (over, x, by) => over(`arg_min_null(${x}, ${by})`),
  multimap_agg: (over, key, value) => groupedByKey(entriesOf(over, key, value), ""),
  // DuckDB's is that of a sample.
  skewness: (over, x) => {
    const n = over(`count(${x})`);
    return `${over(`skewness(${x})`)} * (${n} - 2) / sqrt(${n} * (${n} - 1))`;
  },
};

export const AGGREGATES: ReadonlyMap<string, AggregateRule[]> = new Map(
  Object.entries(AGGREGATE_RULES).map(([name, rule]) => [name, [rule].flat()]),
);
