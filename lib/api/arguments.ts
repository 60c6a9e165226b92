import { inspect } from "node:util";
import { UsageError } from "../errors.ts";
import { ENCODINGS, encodingCalled } from "../formats/encodings/names.ts";
import { ROW_UNITS } from "./defaults.ts";
import type { CallOptions, HeaderOptions } from "./types.ts";

/** What a value must be. Callers in JavaScript have no compiler, and zod would add to every command's start. */
export interface Rule {
  /** Completes "must be". */
  expected: string;
  accepts(value: unknown): boolean;
}

type Rules<Fields> = Record<keyof Fields, Rule>;

export const TEXT: Rule = { expected: "text", accepts: (value) => typeof value === "string" };
export const NAME: Rule = {
  expected: "text that is not empty",
  accepts: (value) => TEXT.accepts(value) && value !== "",
};
export const BOOLEAN: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
export const SETTING: Rule = {
  expected: "text, a number or a boolean",
  accepts: (value) => ["string", "number", "boolean"].includes(typeof value),
};

export const SOURCE_NAMES: Rule = {
  expected: "an array of one or more sources' names",
  accepts: (value) => listOf(NAME).accepts(value) && (value as string[]).length > 0,
};

export const CALL_RULES: Rules<CallOptions> = {
  onProgress: { expected: "a function", accepts: (value) => typeof value === "function" },
  signal: { expected: "an AbortSignal", accepts: (value) => value instanceof AbortSignal },
};

export const HEADER_RULES: Rules<HeaderOptions> = {
  rowPer: oneOf(ROW_UNITS),
  map: objectOf(TEXT),
  columns: listOf(TEXT),
  encoding: {
    expected: `one of ${ENCODINGS.join(", ")}`,
    accepts: (value) => typeof value === "string" && encodingCalled(value) !== undefined,
  },
};

export function wholeNumber(least: number, most?: number): Rule {
  return {
    expected: `a whole number from ${least}${most === undefined ? "" : ` to ${most}`}`,
    accepts: (value) =>
      Number.isSafeInteger(value) && (value as number) >= least && (value as number) <= (most ?? Infinity),
  };
}

export function oneOf(choices: readonly string[]): Rule {
  return {
    expected: choices.map((choice) => `"${choice}"`).join(" or "),
    accepts: (value) => choices.includes(value as string),
  };
}

export function listOf(item: Rule): Rule {
  return {
    expected: `an array, each item ${item.expected}`,
    accepts: (value) => Array.isArray(value) && Array.from(value).every(item.accepts),
  };
}

export function objectOf(item: Rule): Rule {
  return {
    expected: `an object, each value ${item.expected}`,
    accepts: (value) => isRecord(value) && Object.values(value).every(item.accepts),
  };
}

export function check(name: string, value: unknown, { expected, accepts }: Rule): void {
  if (!accepts(value)) throw mismatch(name, value, expected);
}

/** Every field may be left out. One without a rule is refused: a misspelt option would otherwise do nothing. */
export function checkFields<Fields>(name: string, fields: Fields, rules: Rules<NoInfer<Fields>>): void {
  if (!isRecord(fields)) throw mismatch(name, fields, "an object");
  for (const [key, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, key)) {
      throw new UsageError(`${name} cannot have "${key}", only ${Object.keys(rules).join(", ")}.`);
    }
    check(key, value, rules[key as keyof Fields]);
  }
}

/** Checks a call's own options, beside those that every call takes. */
export function checkOptions<Options extends CallOptions>(
  options: Options,
  rules: Rules<Omit<NoInfer<Options>, keyof CallOptions>>,
): void {
  checkFields<object>("The options", options, { ...rules, ...CALL_RULES });
}

export function mismatch(name: string, value: unknown, expected: string): UsageError {
  const shown = inspect(value, { depth: 1, maxStringLength: 60, maxArrayLength: 5, breakLength: Infinity });
  return new UsageError(`${name} must be ${expected}, not ${shown}.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isIterable(value);
}

export function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}
