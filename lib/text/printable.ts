/** Control characters but for the tab and the newline, and the marks that reverse the direction of text. */
const UNSAFE = /(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text, with anything that a terminal would act on spelled out instead. It is still valid inside JSON. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
