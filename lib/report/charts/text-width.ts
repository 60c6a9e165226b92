import { shorten } from "../format.ts";

/** Widths in ems, a little above those of the usual sans-serif faces: the reader's font is not known here. */
const WIDTHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ijl.,:;'’|! ]/, 0.28],
  [/[frtI()-]/, 0.37],
  [/[mwMW@%…]/, 0.9],
  [/\p{Lu}/u, 0.72],
  [/[\u0020-\u07ff−]/, 0.58],
];
const WIDEST = 1.1;

export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? WIDEST;
  return ems * fontSize;
}

export function widest(texts: readonly string[], fontSize: number): number {
  return Math.ceil(Math.max(0, ...texts.map((text) => textWidth(text, fontSize))));
}

export function fitted(text: string, width: number, fontSize: number): string {
  let line = shorten(text);
  for (let length = line.length - 1; length > 1 && textWidth(line, fontSize) > width; length--) {
    line = shorten(line, length);
  }
  return line;
}
