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

/** `--flag a --flag b`, for values that may have a comma. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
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

/** `estimate`, or `pop=0.7,hip hop=30%`. A class may have a comma in its name. */
export function classShares(text: string): Record<string, number> | "estimate" {
  if (text.trim() === "estimate") return "estimate";
  const found = [...text.matchAll(/([^=]+)=\s*(\d+\.?\d*|\.\d+)\s*(%?)\s*(?:,|$)/gy)];
  if (found.length === 0 || found.map(([whole]) => whole).join("") !== text) {
    throw new InvalidArgumentError("Write estimate, or each class with its share, as in pop=0.7,rap=0.3.");
  }
  const shares = new Map(found.map(([, name, amount, percent]) => [name.trim(), Number(amount) / (percent ? 100 : 1)]));
  if (shares.size < found.length) throw new InvalidArgumentError("It names a class twice.");
  return Object.fromEntries(shares);
}
