/**
 * A byte-order mark, and what it becomes when a program reads it as text and saves it again: through Windows-1252 once
 * and twice, Windows-1250, Windows-1251, Mac Roman and the two DOS pages, and as R and Python spell it.
 */
const MARKS = ["\ufeff", "ï»¿", "Ã¯Â»Â¿", "ď»ż", "п»ї", "Ôªø", "∩╗┐", "´╗┐", "ï..", "X.U.FEFF.", "<U+FEFF>", "\\ufeff"];

export const LONGEST_MARK_BYTES = Math.max(...MARKS.map((mark) => Buffer.byteLength(mark)));

/** How many bytes at the start of a file are such marks. */
export function lengthOfMarks(bytes: Buffer): number {
  const opening = bytes.toString("utf8", 0, 8 * LONGEST_MARK_BYTES);
  return Buffer.byteLength(opening) - Buffer.byteLength(withoutMarks(opening));
}

/** A column's name. A mark before its quote kept the quote from counting as one. */
export function unmarkedName(cell: string): string {
  const name = withoutMarks(cell);
  return name === cell ? cell : name.replace(/^"(.*)"$/, "$1");
}

function withoutMarks(text: string): string {
  const mark = MARKS.find((mark) => text.startsWith(mark));
  return mark ? withoutMarks(text.slice(mark.length)) : text;
}
