const ONE_WORD = /^[a-z]+(?:'[a-z]+)*$/;
const STRESSED_VOWEL = /[12]$/;
const VOWEL = /\d$/;

/**
 * Numbers the rhymes of a pronouncing dictionary in CMU's notation, from 1, and gives each word the number of its own.
 * The build stores the result, so that no worker has to parse the dictionary.
 */
export function numberRhymes(pronunciations: Record<string, string>): [word: string, rhyme: number][] {
  const sounds = new Map<string, string>();
  for (const [word, phones] of Object.entries(pronunciations)) {
    if (ONE_WORD.test(word)) sounds.set(word, rhymeOf(phones));
  }
  // Lyrics write "lovin'" for "loving", and the dictionary has few such forms.
  for (const [word, sound] of [...sounds]) {
    const clipped = word.slice(0, -1);
    if (word.endsWith("ing") && !sounds.has(clipped)) sounds.set(clipped, sound.replace(/NG$/, "N"));
  }
  const users = new Map<string, number>();
  for (const sound of sounds.values()) users.set(sound, (users.get(sound) ?? 0) + 1);
  // A word that rhymes with no other needs no entry.
  const shared = [...users].filter(([, words]) => words > 1);
  const numbers = new Map(shared.map(([sound], index) => [sound, index + 1]));
  return [...sounds].flatMap(([word, sound]) => {
    const number = numbers.get(sound);
    return number ? [[word, number]] : [];
  });
}

/** The words that `numberRhymes` left out, such as "silver" and "with". */
export function unrhymedWords(pronunciations: Record<string, string>, rhymes: [string, number][]): string[] {
  const rhymed = new Map(rhymes);
  return Object.keys(pronunciations).filter((word) => ONE_WORD.test(word) && !rhymed.has(word));
}

/** The sounds from the last stressed vowel on: "T AH0 N AY1 T" gives "AY T". */
function rhymeOf(pronunciation: string): string {
  const phones = pronunciation.split(" #")[0].split(" ");
  const stressed = phones.findLastIndex((phone) => STRESSED_VOWEL.test(phone));
  const start = stressed >= 0 ? stressed : phones.findLastIndex((phone) => VOWEL.test(phone));
  return phones.slice(start).join(" ").replace(/\d/g, "");
}
