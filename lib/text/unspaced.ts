import { asBuffer } from "../bytes.ts";

/** A letter, with its marks, of a script that has no spaces and whose runs `wordsOf` therefore takes for one word. */
const UNSPACED_LETTER = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]\p{Mn}*/gu;
/** In UTF-8, their letters start with one of these bytes. */
const LEADS = [0xe0, 0xe1];

/** The text with each letter of Thai, Lao, Khmer and Burmese as a word of its own. Undefined if it has none. */
export function spacedOut(text: string | Uint8Array): string | undefined {
  if (typeof text !== "string") {
    const bytes = asBuffer(text);
    return LEADS.some((lead) => bytes.includes(lead)) ? spacedOut(bytes.toString()) : undefined;
  }
  return text.search(UNSPACED_LETTER) < 0 ? undefined : text.normalize().replace(UNSPACED_LETTER, " $& ");
}
