import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { encodingCalled } from "../../lib/formats/encodings/names.ts";
import { ingest } from "../support/ingest.ts";
import { unpacked } from "../support/unpacked.ts";

const RUSSIAN = "Пар на стекле, и я стою у двери, а ты держишь старое пальто";
const csvOf = (lyrics: string) => `title,lyrics\nKettle,"${lyrics}"\n`;

it.each([
  ["windows-1251", RUSSIAN],
  ["windows-1251", "Пара на склі, і я стою біля дверей, а ти тримаєш своє пальто"],
  ["koi8-r", RUSSIAN],
  ["cp866", RUSSIAN],
  ["windows-1250", "Para na szkle, stoję w drzwiach, a ty trzymasz swój płaszcz i już się śmiejesz"],
  ["windows-1250", "Pára na skle, stojím u dveří a ty držíš svůj kabát, ještě čekám na tebe"],
  ["windows-1250", "Para na staklu, čekam kod vrata, noć je duga i kiša će doći, srećo, između nas"],
  ["iso-8859-2", "Stoję w drzwiach, a ty się śmiejesz, są światła i książki, idą święta"],
  ["windows-1253", "Ατμός στο τζάμι και στέκομαι στην πόρτα με το παλιό παλτό"],
  ["windows-1254", "Camda buğu var, kapıda duruyorum, ışıklar sönmüş, aşkım nasılsın"],
  ["windows-1255", "אדים על החלון ואני עומד ליד הדלת עם המעיל הישן"],
  ["windows-1256", "بخار على الزجاج وأنا أقف عند الباب مع المعطف القديم"],
  ["windows-874", "ไอน้ำบนกระจก ฉันยืนอยู่ที่ประตู"],
  ["shift_jis", "ガラスの湯気、ドアの前に立っている ソファで表を見る"],
  ["euc-jp", "ガラスの湯気、扉の前に立っている僕は君を待つ"],
  ["gbk", "玻璃上的蒸汽，我站在门口，你拿着旧大衣"],
  ["big5", "玻璃上的蒸汽，我站在門口，你拿著舊大衣"],
  ["cp949", "유리창에 김이 서리고 나는 문 앞에 서 있어 똠방각하"],
  ["macintosh", "Déjà la buée, c’est l’été à la fenêtre"],
])("reads %s, and says so", async (encoding, lyrics) => {
  expect(await unpacked(iconv.encode(csvOf(lyrics), encoding))).toEqual({
    texts: { x: csvOf(lyrics) },
    warnings: [expect.stringContaining(`it is ${encoding},`)],
  });
});

it.each([
  "it’s “steam” – on the glass…",
  "¿Y qué más? Mañana, el niño",
  "não, coração, são três",
  "perché è così, più in là, però",
  "Grüße aus Köln, süß",
  "på sjøen, kjære blåbær",
  "Þú ert við hlið mér, nýr dagur",
  "Beyoncé, Motörhead, Røyksopp, Tiësto, Hélène",
  "ýýýýýýýý ýý Sýýo",
])("leaves Windows-1252 to the reader: %s", async (lyrics) => {
  const { rows, warnings } = await ingest(iconv.encode(csvOf(lyrics), "windows-1252"));
  expect(rows).toMatchObject([{ lyrics }]);
  expect(warnings).toContainEqual(expect.stringContaining("read as Windows-1252"));
});

it("refuses a text that is too short to tell, and reads it as --encoding says", async () => {
  const bytes = iconv.encode(csvOf("饭卡"), "gbk");
  expect((await unpacked(bytes)).texts.x).toMatch(/^x: .*byte 13.*may be .*gbk.*--encoding/s);
  expect(await unpacked(bytes, { encoding: "gbk" })).toEqual({ texts: { x: csvOf("饭卡") }, warnings: [] });
});

it("keeps UTF-8 whatever --encoding says, and refuses bytes that the named encoding lacks", async () => {
  expect((await unpacked(csvOf(RUSSIAN), { encoding: "koi8-r" })).texts.x).toBe(csvOf(RUSSIAN));
  const { texts } = await unpacked(iconv.encode(csvOf("café"), "windows-1252"), { encoding: "shift_jis" });
  expect(texts.x).toMatch(/not all shift_jis: a byte after .*caf/);
});

it("finds legacy text that comes late, in gzip, in JSON or after UTF-8", async () => {
  const ascii = `title,lyrics\n${`A,${"la ".repeat(300)}\n`.repeat(40_000)}`;
  const late = iconv.encode(`B,"${RUSSIAN}"\n`, "windows-1251");
  for (const [start, pack] of [
    [ascii, Buffer.from],
    [csvOf("Zoë 月"), gzipSync],
  ] as const) {
    const { texts } = await unpacked(pack(Buffer.concat([Buffer.from(start), late])));
    expect(texts.x === `${start}B,"${RUSSIAN}"\n`).toBe(true);
  }
  const { rows } = await ingest(iconv.encode(JSON.stringify([{ lyrics: RUSSIAN }]), "windows-1251"));
  expect(rows).toMatchObject([{ lyrics: RUSSIAN }]);
});

it("keeps one line of UTF-8 among many that are not", async () => {
  const lines = csvOf(RUSSIAN).repeat(20);
  const bytes = Buffer.concat([iconv.encode(lines, "windows-1251"), Buffer.from(RUSSIAN)]);
  expect((await unpacked(bytes)).texts.x).toBe(lines + RUSSIAN);
});

it.each([
  ["CSV", "lyrics\n", (text: string) => `${text}\n`],
  ["JSON Lines", "", (text: string) => `{"lyrics": "${text}"}\n`],
])("rejects a row of %s in another script that was not converted", async (_, header, line) => {
  const bytes = Buffer.concat([Buffer.from(header + line("Zoë")), iconv.encode(line("старое"), "windows-1251")]);
  expect(await ingest(bytes, { encoding: "utf-8" })).toMatchObject({
    rows: [{ lyrics: "Zoë" }],
    rejects: [{ reason: "unknown_encoding" }],
    warnings: expect.arrayContaining([expect.stringContaining("were rejected. Name their encoding with --encoding")]),
  });
});

it("knows encodings by their usual names", () => {
  const names = ["CP1251", "Shift-JIS", "euc_kr", "GB2312", "latin-1", "UTF8", "ebcdic"];
  expect(names.map(encodingCalled)).toEqual([
    "windows-1251",
    "shift_jis",
    "cp949",
    "gbk",
    "windows-1252",
    "utf-8",
    undefined,
  ]);
});
