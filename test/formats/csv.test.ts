import { expect, it } from "vitest";
import { chunksOf, firstBytes } from "../../lib/bytes.ts";
import { doubleEscapedQuotes } from "../../lib/csv/backslash-quotes.ts";
import { ingest } from "../support/ingest.ts";

it.each(["ï»¿", "\ufeffï»¿", "Ã¯Â»Â¿", "п»ї", "ï..", "<U+FEFF>"])(
  "sees through the byte-order mark %s",
  async (mark) => {
    const header = `${mark}"title",${mark}"lyrics"\n`;
    const result = await ingest(`${header}Kettle,la\nï»¿title,lyrics\n`);
    expect(result).toMatchObject({ counts: { read: 1 }, rows: [{ title: "Kettle", lyrics: "la" }] });
  },
);

it("takes no Markdown fence for a row", async () => {
  const result = await ingest("```csv\nlyrics,title\nla,Kettle\n```\n");
  expect(result).toMatchObject({ counts: { read: 1 }, rows: [{ title: "Kettle" }], warnings: [] });
});

it.each([
  ['"she said \\"stay\\", so\nI stayed"', 'she said "stay", so\nI stayed', true],
  ['"twelve \\\\ 12\\""', 'twelve \\ 12"', true],
  ['"who knows :\\"', "who knows :\\", false],
  ['"a \\""quote\\"" here"', 'a \\"quote\\" here', false],
])("decides for the file what %s means", async (cell, lyrics, isSpark) => {
  const csv = `title,lyrics\nA,${cell}\nB,"bye, now"\n`;
  const result = await ingest(csv);
  expect(result.rows).toMatchObject([{ lyrics }, { lyrics: "bye, now" }]);
  expect(result.warnings).toEqual(isSpark ? [expect.stringContaining("as Spark does")] : []);
  expect(await ingest(csv, { rangeBytes: 5 })).toEqual(result);
});

it("rewrites Spark's quotes alike wherever the chunks end", async () => {
  const bytes = Buffer.from('a\\b,"","\\"c\\\\\\n"\n');
  async function* singly() {
    for (const byte of bytes) yield Uint8Array.of(byte);
  }
  for (const chunks of [chunksOf(bytes), singly()]) {
    expect(String(await firstBytes(doubleEscapedQuotes(chunks), 99))).toBe('a\\b,"","""c\\\\n"\n');
  }
});
