/** What a corpus's songs in one language are made of. */
export interface Language {
  /** A percentage of all songs. */
  share: number;
  /** Its most common words, in order. */
  common: string[];
  /** Its made-up words are spelt with these. */
  syllables: string[];
  /** What stands between two words. */
  space: string;
}

function language(share: number, consonants: string, vowels: string, common: string, space = " "): Language {
  const syllables = [...consonants].flatMap((consonant) => [...vowels].map((vowel) => consonant + vowel));
  return { share, syllables, common: common.match(/\S+/g) ?? [], space };
}

/** Two thirds of the songs are English. Their common words are those of the stanzas. */
export const LANGUAGES: Record<string, Language> = {
  en: language(67, "bdfghklmnprstwy", "aeiou", ""),
  es: language(
    7,
    "bcdfgjlmnñprstv",
    "aeiouá",
    `que de y la no me el en te mi a tu lo se un yo por es con si los como pa una ya pero todo las más cuando quiero
    para amor sin vida soy tengo estoy solo nada siempre porque ella voy noche tiempo corazón ahora hay así nadie`,
  ),
  fr: language(
    5,
    "bcdfgjlmnprstv",
    "aeiouéè",
    `de la je le les pas et dans que un tu des on c'est à en j'ai pour me mon qui ma ne moi tout sur mais une plus comme
    est fait toi mes suis si avec vie quand ça rien nous elle au sais veux même temps être`,
  ),
  pt: language(
    5,
    "bcçdfgjlmnprstv",
    "aeiouã",
    `que e o a eu de não é me pra um se do meu você com mais na da em no tem minha por só vai uma vida tudo mas sem
    quem ela amor vou seu já sou quando agora até assim isso muito coração então foi também`,
  ),
  ru: language(
    5,
    "бвгдзклмнпрстчш",
    "аеиоуыя",
    `я не и в на ты что как мне меня это с а но все мы так тебя мой нет за по только тебе если он она где уже был
    когда там здесь снова себя жизнь ночь знаю хочу просто будет время любовь всегда никогда сердце`,
  ),
  de: language(
    4,
    "bdfghklmnrstwz",
    "aeiouäü",
    `ich und die du nicht der das ist in ein wie auf es mit mich mir wir den dich zu was so doch sie nur bin mein dir
    wenn für auch noch alles immer aber eine meine bist schon jetzt leben sind nichts`,
  ),
  it: language(
    3,
    "bcdfglmnprstvz",
    "aeiouà",
    `e che non di la il un mi a in è per ti se ma come una io con ho le sono più me te da solo tutto perché cosa ancora
    sempre vita senza così voglio questa anche niente cuore adesso`,
  ),
  pl: language(
    2,
    "bcdgjkłmnprstwzż",
    "aeiouyę",
    `nie się to w i na że z jak mnie co do tak mi a ja jest ty bo o już tylko ale mam po za tu wiem kiedy jestem
    życie czas teraz wszystko jeszcze zawsze może chcę ciebie nigdy`,
  ),
  tr: language(
    1,
    "bcçdgklmnrsştyz",
    "aeıioöuü",
    `bir bu ben ve ne sen gibi de beni her yok çok bana için da var ama o seni benim kadar hiç daha bile artık
    değil gece şimdi sana neden zaman böyle yine aşk`,
  ),
  ja: language(
    1,
    "かさたなはまやらわ心夢空風花星",
    "いうくしつるん",
    "の に を は て が も で ない 君 僕 から この いる だけ 今 まで ずっと あなた 私 世界 明日 もう きっと 涙 いつか",
    "",
  ),
};

/** A different made-up word for every number. */
export function spell(rank: number, syllables: readonly string[]): string {
  const rest = Math.floor(rank / syllables.length);
  return syllables[rank % syllables.length] + (rest > 0 ? spell(rest, syllables) : "");
}
