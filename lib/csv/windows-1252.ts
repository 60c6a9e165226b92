import { isUtf8 } from "node:buffer";

/** Bytes 0x80 to 0x9F. The rest equal Latin-1, which is all that TextDecoder gives on some Node releases. */
const BEYOND_LATIN_1 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const FIRST_BEYOND = 0x80;

/** Over a Latin-1 string: a well-formed UTF-8 sequence of two to four bytes, or else one byte that is not ASCII. */
const SEQUENCE_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;

/**
 * Reads a cell that is not valid UTF-8 as Windows-1252. A cell that is mostly UTF-8 keeps those characters, and only
 * its stray bytes are read so. Deciding cell by cell makes the result independent of where the file is cut.
 */
export function repairToUtf8(bytes: Buffer): Buffer {
  const latin1 = bytes.toString("latin1");
  if (!isMostlyUtf8(latin1)) return Buffer.from(latin1.replace(/[\x80-\x9f]/g, fromWindows1252));
  return Buffer.from(
    latin1.replace(SEQUENCE_OR_BYTE, (match) =>
      match.length > 1 ? Buffer.from(match, "latin1").toString() : fromWindows1252(match),
    ),
  );
}

/** Whether some bytes, given as Latin-1, have as many UTF-8 sequences as other bytes outside ASCII. */
export function isMostlyUtf8(latin1: string): boolean {
  let sequencesOverStrays = 0;
  for (const [match] of latin1.matchAll(SEQUENCE_OR_BYTE)) sequencesOverStrays += match.length > 1 ? 1 : -1;
  return sequencesOverStrays >= 0;
}

/** Whether bytes are neither UTF-8 nor Windows-1252: no Western word has five accented letters in a row. */
export function isAnotherScript(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return false;
  const latin1 = bytes.toString("latin1");
  if (!/[\x80-\xff]{5}/.test(latin1)) return false;
  const runs = latin1.replace(SEQUENCE_OR_BYTE, (match) => (match.length > 2 ? " " : match)).match(/[\x80-\xff]{5,}/g);
  return runs?.some((run) => new Set(run).size >= 4 && !isMostlyUtf8(run)) ?? false;
}

function fromWindows1252(byte: string): string {
  return BEYOND_LATIN_1[byte.charCodeAt(0) - FIRST_BEYOND] ?? byte;
}
