import { expect, it } from "vitest";
import { detectLanguages } from "../../lib/text/language.ts";
import { languageByCommonWords } from "../../lib/text/language-words.ts";

const COMMON = {
  en: "[Estribillo: Los Yo]\nI know that you would never leave the harbour when the night is long and all your boats are out",
  pt: "eu não sei se você vem com uma canção pra mim agora meu barco tem tudo isso e muito mais então vou assim",
  es: "yo quiero ver los barcos pero hay noche y estoy sin ella cuando siempre tengo más tiempo aquí contigo hoy",
  de: "ich bin nicht mehr allein und wir sind auf dem Meer aber wenn mein Boot noch immer nur für dich da ist",
};
const OTHERS = {
  nl: "ik wacht op de boot die nooit meer komt en de wind waait over het water want we zijn in de haven gebleven",
  ru: "я жду корабль который никогда не придёт и ветер гуляет над холодной водой",
  ja: "夜の港で船を待っている 風が冷たい水の上を渡っていく",
  ko: "oh you know that I want it 밤의 항구에서 배를 기다리고 있어 바람이 차가운 물 위를 지나가고 나는 너를 생각해 and the night",
};

it("settles common languages by their words, and leaves the others open", () => {
  const quick = (texts: object) => Object.values(texts).map((text) => languageByCommonWords(Buffer.from(text)));
  expect(quick(COMMON)).toEqual(Object.keys(COMMON));
  expect(quick(OTHERS)).toEqual([undefined, undefined, undefined, undefined]);
});

it("detects each language, and none where there are no words", async () => {
  const texts = { ...COMMON, ...OTHERS };
  const found = await detectLanguages(
    [...Object.values(texts), "1 2 3", "[Instrumental]"].map((text) => Buffer.from(text)),
  );
  expect(found).toEqual([...Object.keys(texts), null, null]);
});

it("gives romanised lyrics no language, and still knows the languages that have no accents", async () => {
  const texts = [
    "tooku no minato de fune wo matteru kimi no koe ga zutto boku no kokoro ni aru",
    "wo zai gang kou deng ni de chuan feng chui guo leng leng de shui mian ni shuo guo hui hui lai",
    "perimeno to karavi pou den tha erthei pote kai o anemos fysaei pano apo to kryo nero agapi mou pou eisai apopse",
    "you know that I want your boat naneun neoreul gidarigo isseo nae mami neomu apa just tell me what you feel",
    "hinihintay ko ang bangka na hindi na darating at ang hangin ay umiihip sa malamig na tubig nasaan ka mahal",
    "aspetto la nave e il vento soffia sopra il mare freddo dove sei amore mio",
  ];
  expect(await detectLanguages(texts.map((text) => Buffer.from(text)))).toEqual([null, null, null, null, "tl", "it"]);
});
