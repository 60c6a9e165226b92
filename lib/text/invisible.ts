/** Anything that `tidyName` might change. Most names have none of it. */
const SUSPECT =
  // biome-ignore lint/suspicious/noMisleadingCharacterClass: each mark is looked for alone.
  /[\xa0\xad\u0300-\u036f\u061c\u2000-\u200f\u202a-\u202f\u205f-\u2069\u3099\u309a\ufeff]/;
/** No-break and typographic spaces. The ideographic one is wider, and is part of how a name is written. */
const ODD_SPACE = /[\xa0\u2000-\u200a\u202f\u205f]/g;
/** Soft hyphens, marks of direction, word joiners and byte-order marks. */
const NEVER_NEEDED = /[\xad\u061c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
/** After an emoji, or a letter of a script such as Persian or Malayalam, a joiner changes what is shown. */
const IDLE_JOINER =
  /(?<=^|[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hangul}\p{scx=Hira}\p{scx=Kana}\p{P}\p{Z}\p{ASCII}])[\u200c\u200d]+/gu;
const UNSPACED = String.raw`[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
/** In those scripts a zero-width space is what parts two words. */
const IDLE_SPACE = new RegExp(String.raw`(?<!${UNSPACED})\u200b|\u200b(?!${UNSPACED})`, "gu");

/** Names are grouped and joined on, so two that look the same must be the same characters. */
export function tidyName(name: string): string {
  if (!SUSPECT.test(name)) return name;
  return name
    .replace(NEVER_NEEDED, "")
    .replace(IDLE_SPACE, "")
    .replace(ODD_SPACE, " ")
    .replace(IDLE_JOINER, "")
    .normalize("NFC")
    .trim();
}
