import { InvalidArgumentError } from "commander";
import { SLOWEST_RATE } from "../api/defaults.ts";

const YEAR_OR_RANGE = /^\s*(\d{4})\s*(?:(?:-|–|\.\.)\s*(\d{4})\s*)?$/;

/** `1965,1990-1999` as a list of years. */
export function years(text: string, earlier: number[] = []): number[] {
  const listed = text.split(",").flatMap((part) => {
    const [, first, last = first] = YEAR_OR_RANGE.exec(part) ?? [];
    if (!first || last < first) throw new InvalidArgumentError("Write it as in 1965 or 1965,1990-1999.");
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, offset) => Number(first) + offset);
  });
  return [...earlier, ...listed];
}

export function rate(text: string): number {
  const value = Number(text);
  if (!(value >= SLOWEST_RATE)) throw new InvalidArgumentError(`It must be a number from ${SLOWEST_RATE}.`);
  return value;
}
