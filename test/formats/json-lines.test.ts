import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_RECORD_BYTES } from "../../lib/csv/dialect.ts";
import { asJsonLines, recordsOf } from "../support/formats.ts";
import { ingest } from "../support/ingest.ts";

const FIRST = '{"a":1}\n';
const recordOf = async (line: string) => (await recordsOf(`${FIRST}${line}\n`)).records[1];

it.each([
  ['{"id":12345678901234567890123,"x":-1.50e+3}', { id: "12345678901234567890123", x: "-1.50e+3" }],
  ['{"a":null,"b":NaN,"c":true,"d":-Infinity,"e":[],"f":{}}', { c: "true", d: "-Infinity" }],
  [String.raw`{"a":"\u00e9\ud83c\udfb5\/\"\\\t\ud83c!"}`, { a: 'é🎵/"\\\t\ufffd!' }],
  [String.raw`{"a":"one\r\ntwo\rthree\u000d\u000afour"}`, { a: "one\ntwo\nthree\nfour" }],
  ['\t{ "a" : 1 , "a" : 2 } ', { a: "2" }],
  ['{"track":{"album":{"name":"Tide"}}}', { "track.album.name": "Tide" }],
  ['{"tags":["a", 2, null],"grid":[[1],[],[2,3]]}', { tags: '["a",2,null]', grid: "[[1],null,[2,3]]" }],
  [
    '{"artists":[{"name":"A","id":1},{"name":"B"},{"url":{"web":"w"}}]}',
    { "artists.name": '["A","B",null]', "artists.id": "[1,null,null]", "artists.url.web": '[null,null,"w"]' },
  ],
])("reads %s", async (line, record) => {
  expect(await recordOf(line)).toEqual(record);
});

it.each([
  ['{"a":"torn', "bad_json", "the line ends where a closing quote should be"],
  ['{"a":1,}', "bad_json", "byte 8 of the line should be a key in double quotes"],
  ['{"a":1}{"a":2}', "bad_json", "byte 8 of the line should be its end"],
  ['{"b":"\\x41"}', "bad_json", "should be an escape"],
  ['{"b":None}', "bad_json", "should be a value"],
  ["[1,2]", "not_an_object", "not a JSON object"],
  [`{"b":${"[".repeat(32)}${"]".repeat(32)}}`, "too_deep", "limit of 32 levels"],
  [`{"${"b".repeat(1001)}":1}`, "long_key", "limit of 1000 characters"],
])("rejects a bad line with its reason, and takes no column from it (%#)", async (line, reason, detail) => {
  const { header, records, rejects } = await recordsOf(`${FIRST}${line}\n${FIRST}`);
  expect({ header, records }).toEqual({ header: ["a"], records: [{ a: "1" }, { a: "1" }] });
  expect(rejects).toEqual([{ offset: 8, raw: line, fault: { reason, detail: expect.stringContaining(detail) } }]);
});

it("says that a file is cut off", async () => {
  const { rejects, warnings } = await recordsOf(Buffer.from(`${FIRST}{"a":"é`).subarray(0, -1));
  expect(rejects).toMatchObject([{ fault: { reason: "cut_off" } }]);
  expect(warnings).toEqual([expect.stringContaining("cut off")]);
});

it("reads a line that is not UTF-8 as Windows-1252, and says so", async () => {
  const { records, warnings } = await recordsOf(Buffer.from('{"a":"caf\xe9"}\n{"a":"caf\xc3\xa9"}', "latin1"));
  expect(records).toEqual([{ a: "café" }, { a: "café" }]);
  expect(warnings).toEqual([expect.stringContaining("Windows-1252")]);
});

it("refuses a file beyond the limits on a line and on keys", async () => {
  await expect(recordsOf(`${FIRST}{"a":"${"x".repeat(MAX_RECORD_BYTES)}"}\n`)).rejects.toThrow(
    "line at byte 8 is longer than the limit of 16 MiB",
  );
  const keyedByIds = Array.from({ length: 2 }, (_, line) =>
    Object.fromEntries(Array.from({ length: 9000 }, (_, key) => [`${line}-${key}`, 1])),
  );
  await expect(recordsOf(asJsonLines(keyedByIds))).rejects.toThrow("limit of 16384 different keys");
});

it("rejects a first line that has lost its start", async () => {
  const { rows, rejects } = await ingest(`la"}\n${asJsonLines([{ lyrics: 'say "la"' }])}`);
  expect(rows).toMatchObject([{ lyrics: 'say "la"' }]);
  expect(rejects).toMatchObject([{ byte_offset: 0n, reason: "not_an_object" }]);
});

it("passes over a Markdown fence, and rejects a comment", async () => {
  const { records, rejects } = await recordsOf(`\`\`\`jsonl\n// saved today\n${FIRST}\`\`\``);
  expect(records).toEqual([{ a: "1" }]);
  expect(rejects).toMatchObject([{ raw: "// saved today" }]);
});

it("makes one credit of a list of artists", async () => {
  const credits = [[{ name: "Low Tide" }, { name: "Moss" }], [{ id: 1 }, { name: "Moss" }], []];
  const { rows } = await ingest(asJsonLines(credits.map((artists, id) => ({ id, lyrics: "la", artists }))));
  expect(rows.map(({ artist }) => artist)).toEqual(["Low Tide, Moss", "Moss", null]);
});

it("does not take a missing object for a column", async () => {
  const { rows } = await ingest(
    asJsonLines([
      { lyrics: "la", artist: null },
      { lyrics: "na", artist: { name: "Moss" } },
    ]),
  );
  expect(rows.map(({ artist }) => artist)).toEqual([null, "Moss"]);
});

it("reads marks, any line ends and blank lines, gzipped or not, wherever the file is cut", async () => {
  const text = '\ufeff{"lyrics":"one"}\r\n \r\n\n\ufeff{"title":"B","lyrics":"two"}\r{"lyrics":"three"}';
  const whole = await ingest(text);
  expect(whole.counts).toEqual({ read: 3, kept: 3, duplicates: 0, rejected: 0 });
  for (const rangeBytes of [1, 7, 30]) expect(await ingest(text, { rangeBytes })).toEqual(whole);
  expect(await ingest(gzipSync(text))).toEqual(whole);
});

describe("a key that first appears late", () => {
  const filler = (mebibytes: number) =>
    asJsonLines([{ title: "A", tempo: 90 }]) + `${" ".repeat(2 ** 20)}\n`.repeat(mebibytes);

  it("is mapped, with its unit, if it is within the first 16 MiB", async () => {
    const first = asJsonLines([{ title: "A", tempo: 90, note: "x".repeat(2 ** 20) }]);
    const { rows } = await ingest(first + asJsonLines([{ title: "B", duration: 200 }]));
    expect(rows.map((row) => row.duration_ms)).toEqual([null, 200_000]);
  });

  it("is otherwise kept, with a warning if it would have been mapped, which --map settles", async () => {
    const first = asJsonLines([{ title: "A", tempo: 90, note: "x".repeat(2 ** 20) }]);
    const text = first + filler(16) + filler(0) + asJsonLines([{ title: "B", mood: "calm", album: "Tide" }]);
    const { rows, warnings } = await ingest(text);
    expect(rows[2]).toMatchObject({ album: null, extra: { mood: "calm", album: "Tide" } });
    expect(warnings).toEqual([expect.stringContaining("--map album=album")]);
    expect((await ingest(text, { map: { album: "album" } })).rows[2].album).toBe("Tide");
  });
});

it("agrees with JSON.parse on which lines are objects and on their text, in any ranges and blocks", async () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'"\\\n\t/é'), fc.string({ unit: "binary", maxLength: 1 })),
  });
  const object = fc.dictionary(fc.constantFrom("a", "b", 'c"', "é"), fc.oneof(text, fc.jsonValue({ maxDepth: 2 })));
  const inAscii = (json: string) =>
    json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const line = fc
    .tuple(object, fc.boolean(), fc.nat(60), fc.constantFrom("", ...'",:}]\\0e'))
    .map(([value, isAscii, at, mark]) => {
      const json = JSON.stringify(value);
      if (at < 1 || at >= json.length || at % 2 === 0) return isAscii ? inAscii(json) : json;
      return inAscii(json).slice(0, at) + mark + inAscii(json).slice(at + 1);
    });
  const property = fc.asyncProperty(fc.array(line), fc.integer({ min: 1, max: 99 }), async (lines, size) => {
    const parsed = lines.flatMap((json) => {
      try {
        return [JSON.parse(json)];
      } catch {
        return [];
      }
    });
    const file = FIRST + lines.join("\n");
    const { records, rejects } = await recordsOf(file);
    expect([records.length - 1, rejects.length]).toEqual([parsed.length, lines.length - parsed.length]);
    for (const [index, record] of parsed.entries()) {
      for (const [key, value] of Object.entries(record)) {
        if (typeof value !== "string") continue;
        expect(records[index + 1][key] ?? "").toBe(Buffer.from(value.replace(/\r\r\n|\r\n?/g, "\n")).toString());
      }
    }
    expect(await recordsOf(file, 3 * size, size)).toMatchObject({ records, rejects });
  });
  await fc.assert(property, { seed: 14, numRuns: 100 });
});
