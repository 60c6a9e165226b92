import { tidyName } from "../text/invisible.ts";
import type { Alias, Field } from "./dataset.ts";
import { doubtGenres, doubtNames } from "./plausibility.ts";
import { readCredit, surveyCredits } from "./values/credits.ts";
import { readYear, surveyYears } from "./values/dates.ts";
import { namesOfJsonList, readTags } from "./values/lists.ts";
import { readBigInteger, readDecimal, readInteger, readShare, surveyIntegers, surveyShares } from "./values/numbers.ts";

interface Naming {
  aliases: readonly Alias[];
  required?: boolean;
}

interface Bounds {
  min: number;
  max?: number;
}

const MAX_INT = 2 ** 31 - 1;
/** An ordinal, as in "2nd", "2º" and "2위", or a tie, as in "2=" and "T2". */
const MARKED_POSITION =
  /^(?:=|T-?|No\.? ?|N[º°] ?|第)?(\d{1,4}) ?(?:=|st|nd|rd|th|\.?[ºª°]|er|ère|ème|위|位|名|\(tie\))?$/i;
const TRUTHS = new Map([
  ...[
    "true",
    "t",
    "yes",
    "y",
    "1",
    "1.0",
    "wahr",
    "vrai",
    "verdadero",
    "verdadeiro",
    "vero",
    "sí",
    "si",
    "sim",
    "sì",
    "oui",
    "ja",
  ].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0", "0.0", "falsch", "faux", "falso", "não", "non", "nein"].map(
    (word) => [word, false] as const,
  ),
]);

export function string(description: string, naming: Naming): Field<"string"> {
  return { type: "string", description, ...naming, read: (cell) => tidyName(cell) || null };
}

/** A title, or the name of an artist or a country. */
export function name(description: string, naming: Naming): Field<"string"> {
  return { ...string(description, naming), doubt: doubtNames };
}

/** One artist or several, in one text. */
export function artistName(description: string, naming: Naming): Field<"string"> {
  return { ...name(description, naming), read: (cell) => tidyName(namesOfJsonList(cell).join(", ")) || null };
}

export function longText(description: string, naming: Naming): Field<"text"> {
  return { type: "text", description, ...naming };
}

/** Genres or tags. */
export function tags(description: string, naming: Naming): Field<"string[]"> {
  return { type: "string[]", description, ...naming, read: readTags, doubt: doubtGenres };
}

export function credit(description: string, naming: Naming): Field<"string[]"> {
  return { type: "string[]", description, ...naming, survey: surveyCredits, read: readCredit, doubt: doubtNames };
}

export function boolean(description: string, naming: Naming): Field<"boolean"> {
  return { type: "boolean", description, ...naming, read: (cell) => TRUTHS.get(cell.toLowerCase()) };
}

export function integer(description: string, { min, max = MAX_INT, ...naming }: Naming & Bounds): Field<"int"> {
  return {
    type: "int",
    description,
    ...naming,
    survey: surveyIntegers,
    read: (cell, { notation }) => within(readInteger(cell, notation), min, max),
  };
}

/** A place on a chart. */
export function position(description: string, naming: Naming): Field<"int"> {
  const field = integer(description, { ...naming, min: 1 });
  return { ...field, read: (cell, context) => field.read?.(MARKED_POSITION.exec(cell)?.[1] ?? cell, context) };
}

export function count(description: string, naming: Naming): Field<"bigint"> {
  return {
    type: "bigint",
    description,
    ...naming,
    survey: surveyIntegers,
    read: (cell, { notation }) => readBigInteger(cell, notation),
  };
}

export function decimal(description: string, { min, max, ...naming }: Naming & Required<Bounds>): Field<"double"> {
  return { type: "double", description, ...naming, read: (cell) => within(readDecimal(cell), min, max) };
}

/** A number from 0 to 1, which some files give in percent. */
export function share(description: string, naming: Naming): Field<"double"> {
  return {
    type: "double",
    description,
    ...naming,
    survey: surveyShares,
    read: (cell, { notation }) => within(readShare(cell, notation), 0, 1),
  };
}

export function year(description: string, naming: Naming): Field<"int"> {
  return { type: "int", description, ...naming, survey: surveyYears, read: readYear };
}

function within(value: number | undefined, min: number, max: number): number | undefined {
  return value !== undefined && value >= min && value <= max ? value : undefined;
}
