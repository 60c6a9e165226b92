import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AbortError, InputError, type LakeClient, openLake, UsageError } from "../../lib/api/index.ts";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

const ENDLESS = "select * from range(1000000000000)";
const HOURS_LONG = "select count(*) from range(1000000000000) where range % 7 = 3";

const dir = join(temporaryFolder(), "lake");

/** As JavaScript calls it, with no compiler in the way. */
type Untyped = Record<keyof LakeClient, (...args: unknown[]) => Promise<unknown>>;

describe("a mistake in the arguments", () => {
  it.each([
    [undefined, "The location must be an object, not undefined."],
    [{}, "Give exactly one of"],
    [{ dir, stack: "music" }, "Give exactly one of"],
    [{ dir: "" }, "dir must be text that is not empty, not ''."],
    [{ dir, workers: 0 }, "workers must be a whole number from 1, not 0."],
    [{ folder: dir }, 'The location cannot have "folder", only dir, stack, workers.'],
  ])("of openLake(%j) is a UsageError", async (location, message) => {
    await expect(openLake(location as never)).rejects.toMatchObject({
      name: "UsageError",
      message: expect.stringContaining(message),
    });
  });

  it.each<[keyof LakeClient, unknown[], string]>([
    ["run", ["songs.csv"], "Give an array of one or more inputs"],
    ["run", [[]], "Give an array of one or more inputs"],
    ["run", [[{ name: "a.csv" }]], "Give an array of one or more inputs"],
    ["run", [["a.csv"], null], "The options must be an object, not null."],
    ["run", [["a.csv"], { study: "genre" }], 'The options cannot have "study"'],
    ["run", [["a.csv"], { studies: "genre" }], "studies must be an array"],
    ["run", [["a.csv"], { studies: ["mood"] }], 'There is no study "mood"'],
    ["run", [["a.csv"], { rangeBytes: 1.5 }], "rangeBytes must be a whole number from 1, not 1.5."],
    ["run", [["a.csv"], { map: ["lyrics=paroles"] }], "map must be an object"],
    ["run", [["a.csv"], { signal: {} }], "signal must be an AbortSignal"],
    ["runs", [7], "The id must be text, not 7."],
    ["retry", [], "The id must be text, not undefined."],
    ["remove", [null], "The source must be text, not null."],
    ["query", [" "], "The SQL is empty."],
    ["query", [{ sql: "select 1" }], "The query must be SQL, or an analysis"],
    ["query", [{ name: "tempo_histogram" }], "Did you mean tempo-histogram?"],
    ["report", [{ out: 1 }], "out must be text, not 1."],
    ["train", ["mood"], 'There is no study "mood"'],
    ["train", ["genre", { set: { folds: [5] } }], "set must be an object, each value text, a number or a boolean"],
    ["train", ["genre", { set: { fold: 5 } }], 'genre has no setting "fold"'],
    ["predict", [[], { study: "mood" }], 'There is no study "mood"'],
    ["predict", [[], { study: "topics" }], "The topics study makes no predictions."],
    ["predict", [[], { explain: "yes" }], "explain must be true or false, not 'yes'."],
    ["similar", ["Tin Roof"], "The song must be an object"],
    ["similar", [{ title: "A", text: "la" }], "Give either a title or lyrics"],
    ["similar", [{ artist: "A", text: "la" }], "Give either a title or lyrics"],
    ["similar", [{ text: "la" }, { by: "mood" }], `by must be "words" or "theme" or "sound", not 'mood'.`],
    ["similar", [{ text: "la" }, { top: "5" }], "top must be a whole number from 1, not '5'."],
    ["collect", [{ rate: 0 }], "rate must be a number from 0.001, not 0."],
    ["collect", [{ years: "1990" }], "years must be an array"],
  ])("of %s(%j) is a UsageError, and writes nothing", async (method, args, message) => {
    const lake = await openLake({ dir });
    const error = await (lake as unknown as Untyped)[method](...args).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error).toMatchObject({ message: expect.stringContaining(message) });
    expect(existsSync(dir)).toBe(false);
  });

  it("of giving a file as the folder is an InputError", async () => {
    await expect(openLake({ dir: join(ROOT, "LICENSE") })).rejects.toBeInstanceOf(InputError);
  });
});

describe("a query", () => {
  const { client } = testLake();

  it("gives records, whole or as a stream, and keeps columns of the same name apart", async () => {
    const sql = `select range as n, range * 2 as n, 'x' as "__proto__" from range(3000)`;
    const records = await client.query(sql);
    expect(records).toHaveLength(3000);
    expect(JSON.stringify(records[2999])).toBe('{"n":2999,"n_2":5998,"__proto__":"x"}');
    const streamed = [];
    for await (const record of client.stream(sql)) streamed.push(record);
    expect(streamed).toEqual(records);
  });

  it("runs a named analysis, and names a mistake in the SQL", async () => {
    expect((await client.analyses()).map(({ name }) => name)).toContain("top-artists");
    expect(await client.query({ name: "top-artists" })).toEqual([]);
    await expect(client.query("select colour from songs")).rejects.toBeInstanceOf(InputError);
  });

  it("is interrupted by its signal, and the others go on", async () => {
    const signal = AbortSignal.timeout(100);
    const [slow, other] = await Promise.allSettled([
      client.query(HOURS_LONG, { signal }),
      client.query("select 1 as n"),
    ]);
    expect(slow).toMatchObject({ reason: { name: "AbortError", cause: { name: "TimeoutError" } } });
    expect(other).toMatchObject({ value: [{ n: 1 }] });
    await expect(client.query("select 1", { signal })).rejects.toBeInstanceOf(AbortError);
  });

  it("gives no further record after an abort", async () => {
    const controller = new AbortController();
    const records = client.stream(ENDLESS, { signal: controller.signal })[Symbol.asyncIterator]();
    await records.next();
    controller.abort();
    await expect(records.next()).rejects.toBeInstanceOf(AbortError);
  });
});

describe("close", () => {
  it("waits for the calls in progress, and refuses later ones", async () => {
    const { client } = testLake({ intercept: withoutReport });
    const ended: string[] = [];
    const loading = client.run([{ name: "a.csv", content: songsCsv("A") }], { studies: [] });
    await Promise.all([
      loading.then(({ runs }) => ended.push(runs[0].status)),
      client.close().then(() => ended.push("closed")),
      client.close(),
    ]);
    expect(ended).toEqual(["succeeded", "closed"]);
    await expect(client.runs()).rejects.toEqual(new UsageError("The lake is closed. Open it again with openLake."));
  });

  it("ends the results that were left unread, which then cannot pass for complete", async () => {
    const { client } = testLake();
    const [begun, untouched] = await Promise.all(
      [1, 2].map(async () => (await client.queryPages(ENDLESS)).pages[Symbol.asyncIterator]()),
    );
    await begun.next();
    await client.close();
    for (const pages of [begun, untouched]) await expect(pages.next()).rejects.toThrow("The lake is closed.");
  });
});
