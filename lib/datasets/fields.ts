import type { Alias, Field } from "./dataset.ts";
import { readYear, surveyYears } from "./values/dates.ts";
import { readList } from "./values/lists.ts";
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
const COMBINING_MARK = /[\u0300-\u036f\u3099\u309a]/;
const TRUTHS = new Map([
  ...["true", "t", "yes", "y", "1", "1.0", "wahr", "vrai", "verdadero"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0", "0.0", "falsch", "faux", "falso"].map((word) => [word, false] as const),
]);

/** Names are grouped and joined on, so an accent must be the same character however it was typed. */
function composed(text: string): string {
  return COMBINING_MARK.test(text) ? text.normalize("NFC") : text;
}

export function string(description: string, naming: Naming): Field<"string"> {
  return { type: "string", description, ...naming, read: composed };
}

export function lowerCase(description: string, naming: Naming): Field<"string"> {
  return { type: "string", description, ...naming, read: (cell) => composed(cell).toLowerCase() };
}

export function longText(description: string, naming: Naming): Field<"text"> {
  return { type: "text", description, ...naming };
}

export function list(description: string, naming: Naming): Field<"string[]"> {
  return { type: "string[]", description, ...naming, read: (cell) => readList(composed(cell)) };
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
