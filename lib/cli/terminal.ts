import { printable } from "../text/printable.ts";

let printedJson = false;

/** The command's answer, on standard output. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  noteJsonPrinted();
  print(JSON.stringify(value, undefined, 2));
}

/** For a command that streams its JSON, so that a later error does not add a second value. */
export function noteJsonPrinted(): void {
  printedJson = true;
}

export function hasPrintedJson(): boolean {
  return printedJson;
}

/** Warnings, notes and errors, on standard error. */
export function warn(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

const CLEAR_LINE = "\r\x1b[2K";
const BAR_WIDTH = 24;

let showsProgress = false;

export function canShowProgress(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

/** One line that each call overwrites. It shows only on a terminal. */
export function showProgress(label: string, fraction?: number): void {
  if (!canShowProgress()) return;
  const filled = Math.round(BAR_WIDTH * Math.min(1, fraction ?? 0));
  const bar = fraction === undefined ? "" : `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} `;
  const line = bar + printable(label).replace(/\s/g, " ");
  // Wrapping is switched off for the line, since only its last row could be overwritten.
  process.stderr.write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`);
  showsProgress = true;
}

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}
