import { type Content, html } from "../../report/html.ts";

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const RUN = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])+`;
/** Brackets are matched only to be passed over. */
const PIECE = new RegExp(String.raw`\[[^\][]*\]|\{[^}{]*\}|([${UNSPACED}]\p{Mn}*|${RUN}(?:['’]${RUN})*)`, "gu");

/** The text, with each of these words and phrases marked wherever it stands. */
export function marked(text: string, phrases: readonly string[]): Content {
  const words = piecesOf(text);
  const wanted = phrases.map(piecesOf).sort((a, b) => b.length - a.length);
  const content: Content[] = [];
  let done = 0;
  for (let at = 0; at < words.length; at++) {
    const phrase = wanted.find((each) => each.every(({ word }, next) => words[at + next]?.word === word));
    if (!phrase?.length) continue;
    const { start } = words[at];
    at += phrase.length - 1;
    content.push(text.slice(done, start), html`<mark>${text.slice(start, words[at].end)}</mark>`);
    done = words[at].end;
  }
  return [content, text.slice(done)];
}

function piecesOf(text: string): { word: string; start: number; end: number }[] {
  return [...text.matchAll(PIECE)].flatMap(({ 1: word, index: start }) =>
    word ? [{ word: word.normalize().toLowerCase().replaceAll("’", "'"), start, end: start + word.length }] : [],
  );
}
