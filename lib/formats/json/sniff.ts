import { LF } from "../../csv/dialect.ts";

/** The first line of JSON Lines, or undefined if these are the first bytes of a JSON document. */
export function firstOfJsonLines(head: Buffer): Buffer | undefined {
  const lines: Buffer[] = [];
  const lineEnd = head.includes(LF) ? "\n" : "\r";
  for (let start = 0; start < head.length && lines.length < 2; ) {
    const end = head.indexOf(lineEnd, start) + 1 || head.length;
    if (head.subarray(start, end).some((byte) => byte > 0x20 && byte < 0x80)) lines.push(head.subarray(start, end));
    start = end;
  }
  const [first, second] = lines.map((line) => line.toString().trim());
  if (second === undefined || !first.startsWith("{") || /^[,}\]]/.test(second)) return undefined;
  // A broken first line is one reject, as long as it does not look like the start of an object over several lines.
  const isBroken = !/[[{,:]$/.test(first) && second.startsWith("{") && second.endsWith("}");
  return first.endsWith("}") || isBroken ? lines[0] : undefined;
}
