/** Words that are common in the lyrics of one language, and rare in those of the others here and of their neighbours. */
const COMMON_WORDS = {
  en: `the and you that your with what when this know just like love don it's i'm can't have they she but not all out
    get got now never time from there will would been were because make take want feel heart night life away right
    think tell could where why how down say way come long world good need leave look hold live little gonna cause
    thing things eye eyes mind hear walk believe dream home day it my of for we be up if`,
  pt: `não você eu meu minha uma com pra mais tudo é ela ele sem seu sua quem isso muito coração vou tem estou ao
    também então só já até foi sou nós agora deus senhor teu assim fazer vem em um`,
  es: `y yo el los las pero muy hay soy estoy quiero tengo eres corazón cuando siempre ella sin más qué así aquí
    ahora nadie noche puedo tiempo ya voy tus mis conmigo contigo bueno hoy dime`,
  fr: `je c'est j'ai pas dans pour est et une qui moi toi nous vous avec suis tout mon sur au elle comme ça fait
    rien quand sont être même aux cette veux sais`,
  de: `ich und nicht ist ein eine mich dich mir dir wir auf mit das sie wenn auch für aber noch nur wie mein meine
    bist sind nichts immer doch zu schon jetzt`,
  it: `che non è di sono più perché questo questa cosa ho gli anche della nel tutto ancora sempre cuore senza voglio
    così io niente può già adesso`,
  // Japanese, Korean, South Asian languages, Mandarin, Russian and Arabic, where they are written in Latin letters.
  romanised: `kimi boku bokura watashi anata kokoro yume namida sekai koto kono sono naka kedo dake zutto kitto motto mou
    ima ashita yoru koe sora kaze hitori subete itsumo itsuka nani kara iru nai yuku dakara hikari omoi
    naneun neoneun neoreul nareul naega nega niga nae neol neon neomu naege neoui naui uri saranghae sarang jigeum dasi
    eopseo eobseo isseo geoya sipeo shipeo gachi modeun modu ireoke maeum mam geudae geu nuneul ije jeongmal hamkke
    hai hain hoon mein nahi nahin tujhe mujhe tera teri mera meri tum hum dil pyaar pyar ishq kya aur phir bhi yeh kabhi
    raat zindagi jaan kuch hoga tenu mainu vich naal tumi tomar amake naan unnai ennai kaadhal kadhal nuvvu
    zai shuo xiang xin zhi zhe jiu hui yao mei qing xiao shei meiyou shenme zhong bu
    tebya menya tebe mne chto eto kak tolko lyublyu kogda vsyo budet pochemu
    habibi albi alby enta enti inta inti mesh elli leil hayati`,
};

const LANGUAGES = Object.keys(COMMON_WORDS);
const ROMANISED = LANGUAGES.indexOf("romanised");
const WINDOWS = 3;
const WINDOW_BYTES = 128;
/** The winner needs this many different words, this share of all words, and this share of those that are listed. */
const LEAST_DIFFERENT = 6;
const LEAST_OF_ALL = 0.15;
const LEAST_OF_LISTED = 0.85;
/** Beyond this share of bytes outside ASCII, much of the song is in another script. */
const MOST_NON_ASCII = 0.2;
/** A text with this many different romanised words, at this share of all words, is largely in such a language. */
const LEAST_ROMANISED = { different: 5, ofAll: 0.06 };

const SLOTS = 4096;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
/** Each byte in lower case, or 0 for one that ends a word. */
const LETTERS = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte >= 0x80 || byte === 0x27 ? byte : /[a-z]/i.test(String.fromCharCode(byte)) ? byte | 0x20 : 0,
);

/** An open-addressed table from a word's hash to its language. */
const hashes = new Int32Array(SLOTS);
const languages = new Uint8Array(SLOTS);
/** The number of the text in which each word was last seen, which spares clearing it. */
const lastSeen = new Float64Array(SLOTS);
let textNumber = 0;

for (const [language, words] of Object.values(COMMON_WORDS).entries()) {
  for (const word of words.split(/\s+/)) {
    const hash = Buffer.from(word).reduce(extendHash, 0);
    languages[slotOf(hash)] = language;
    hashes[slotOf(hash)] = hash;
  }
}

interface Tally {
  words: number;
  nonAscii: number;
  hits: number[];
  different: number[];
}

/** The language of a text, if a few windows of it leave no doubt. */
export function languageByCommonWords(text: Uint8Array): string | undefined {
  const tally = newTally();
  const step = Math.ceil(text.length / WINDOWS);
  const windowBytes = Math.min(step, WINDOW_BYTES);
  for (let start = 0; start < text.length; start += step) {
    countWords(text, start, Math.min(text.length, start + windowBytes), tally);
  }
  const most = Math.max(...tally.hits);
  const best = tally.hits.indexOf(most);
  const isClear =
    tally.different[best] >= LEAST_DIFFERENT &&
    most >= LEAST_OF_ALL * tally.words &&
    most >= LEAST_OF_LISTED * tally.hits.reduce((sum, hits) => sum + hits) &&
    tally.nonAscii <= MOST_NON_ASCII * WINDOWS * windowBytes;
  return isClear && best !== ROMANISED ? LANGUAGES[best] : undefined;
}

/** Whether much of a text is in a language that has another script, written in Latin letters. */
export function isRomanised(text: Uint8Array): boolean {
  const tally = newTally();
  countWords(text, 0, text.length, tally);
  return (
    tally.different[ROMANISED] >= LEAST_ROMANISED.different &&
    tally.hits[ROMANISED] >= LEAST_ROMANISED.ofAll * tally.words &&
    tally.nonAscii <= MOST_NON_ASCII * text.length
  );
}

function newTally(): Tally {
  textNumber++;
  return { words: 0, nonAscii: 0, hits: LANGUAGES.map(() => 0), different: LANGUAGES.map(() => 0) };
}

function countWords(text: Uint8Array, start: number, end: number, tally: Tally): void {
  let position = start;
  while (position > 0 && position < end && LETTERS[text[position - 1]] !== 0) position++;
  let hash = 0;
  for (; position < end; position++) {
    const byte = text[position];
    if (LETTERS[byte] !== 0) {
      hash = extendHash(hash, LETTERS[byte]);
      tally.nonAscii += byte >> 7;
      continue;
    }
    if (hash !== 0) countWord(hash, tally);
    hash = 0;
    if (byte === OPEN_BRACKET) while (position < end && text[position] !== CLOSE_BRACKET) position++;
  }
}

function countWord(hash: number, tally: Tally): void {
  const slot = slotOf(hash);
  tally.words++;
  if (hashes[slot] === 0) return;
  tally.hits[languages[slot]]++;
  if (lastSeen[slot] !== textNumber) tally.different[languages[slot]]++;
  lastSeen[slot] = textNumber;
}

function extendHash(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

function slotOf(hash: number): number {
  let slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
  while (hashes[slot] !== 0 && hashes[slot] !== hash) slot = (slot + 1) & (SLOTS - 1);
  return slot;
}
