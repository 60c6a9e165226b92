/**
 * "Translations" in the languages of Genius's accounts. Kaggle's file drops every letter that is not ASCII, as in
 * "Genius Trke eviri", so these are the parts of the words that survive that.
 */
const TRANSLATIONS =
  "translat|tradu|romani[sz]|bersetz|vertaling|umaczeni|eviri|vers.?tt|prevod|p.?eklad|ford.?t.?s|nn.?kset|terjemah|" +
  "перевод|переклад|μεταφρ|ترجم|תרגו|翻訳|翻译|翻譯|번역";
const PLACEHOLDERS = "various artists|unknown artist|unknown|genius users|rap genius";

/**
 * Matches, in lower case, a credit that names no artist: an account that posts translations, or a placeholder. It means
 * the same in JavaScript, on DuckDB and on Athena.
 */
export const NON_ARTIST = `^genius .*(?:${TRANSLATIONS})|(?:${TRANSLATIONS}).* genius$|^(?:${PLACEHOLDERS})$`;

const PATTERN = new RegExp(NON_ARTIST);

export function isArtist(credit: string): boolean {
  return !PATTERN.test(credit.toLowerCase());
}
