import { InvalidArgumentError } from "commander";

export function wholeNumber(text: string): number {
  return wholeNumberFrom(1, text);
}

export function fromZero(text: string): number {
  return wholeNumberFrom(0, text);
}

function wholeNumberFrom(least: number, text: string): number {
  const value = /^\d+$/.test(text) ? Number(text) : -1;
  if (value >= least && Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError(`It must be a whole number from ${least}.`);
}

export function list(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

/** `--flag a --flag b` or `--flag a,b`. */
export function repeatedList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...list(text)];
}

/** `--flag a=1 --flag b=2` or `--flag a=1,b=2`. A comma that no `key=` follows is part of the value. */
export function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const entries = text.split(/,(?=\s*[\w.-]+=)/).map((pair) => {
    const at = pair.indexOf("=");
    if (at < 1) throw new InvalidArgumentError("Write it as key=value.");
    return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}
