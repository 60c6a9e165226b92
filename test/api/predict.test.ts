import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { AbortError, InputError, openLake, type Progress, UsageError } from "../../lib/api/index.ts";
import { FolderStore } from "../../lib/lake/local/folder-store.ts";
import { ROOT, testCli } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";
import { HANDFUL, songsCsv } from "../support/themes.ts";

/** Twenty songs of each genre, which has the one word that tells it. */
function songsOf(words: Record<string, string>) {
  const songs = Object.entries(words).flatMap(([genre, word]) =>
    Array.from({ length: 20 }, (_, n) => ({
      title: `${genre} ${n}`,
      genre,
      lyrics: `${word} ${word} la${n} na${n % 3}`,
    })),
  );
  return csvOf(songs);
}

describe("predict", () => {
  const { client, run } = testLake({ intercept: withoutReport });

  beforeAll(async () => {
    await run("songs.csv", songsOf({ pop: "neon", rap: "mic" }), { studies: ["genre"] });
    const tracks = readFileSync(join(ROOT, "samples/tracks.csv"), "utf8").split("\n").slice(0, 80).join("\n");
    await run("tracks.csv", tracks);
    await client.train("popularity", { set: { folds: 2 } });
  });

  it("cleans rows as it does a file's", async () => {
    const rows = [
      { title: " Neon ", year: 1999, lyrics: "Neon Lyrics\r\nmic mic la1\r\n3Embed" },
      { title: "Neon", year: "1999", lyrics: "mic mic la1" },
      { title: "Plain", year: 3, lyrics: "neon" },
      { title: "Empty", year: null, lyrics: " " },
      { title: "Intro", year: null, lyrics: "[Intro]" },
    ];
    const path = join(temporaryFolder(), "new.csv");
    writeFileSync(path, csvOf(rows));
    const events: Progress[] = [];
    const predictions = await client.predict(rows, { explain: true, onProgress: (event) => events.push(event) });
    expect(predictions.map(({ label }) => label)).toEqual(["rap", "rap", "pop", null, null]);
    expect(predictions[0]).toEqual(predictions[1]);
    const note = "The text has no words outside [...] and {...}.";
    expect(predictions[4]).toStrictEqual({ title: "Intro", label: null, probabilities: {}, note, drivers: [] });
    expect(events).toEqual([{ type: "warning", message: "year: 1 bad value set to null." }]);
    const rejected = { label: null, probabilities: {}, note: "The row is damaged or has no lyrics.", drivers: [] };
    expect(await client.predict(path, { explain: true })).toEqual(predictions.with(3, rejected));
    expect(await client.predict({ text: "mic mic la1", title: "Neon", year: 1999 }, { explain: true })).toEqual([
      predictions[1],
    ]);
  });

  it("takes the rows of a query, as a stream too", async () => {
    const labels = [];
    for await (const { label } of client.predictStream(client.stream("select * from songs"))) labels.push(label);
    expect(labels).toEqual((await client.query("select genre from songs")).map(({ genre }) => genre));
  });

  it("gives each prediction the names and ids that its row has", async () => {
    const path = join(temporaryFolder(), "new.csv");
    writeFileSync(path, "id,song,singer,lyrics\n007,Glow,Ana,neon\n,,,mic\n");
    const probabilities = expect.any(Object);
    expect(await client.predict(path)).toStrictEqual([
      { source_id: "007", title: "Glow", artist: "Ana", label: "pop", probabilities },
      { label: "rap", probabilities },
    ]);
    const songs = await client.query("select song_id, lyrics from songs limit 2");
    expect(await client.predict(songs)).toMatchObject(songs.map(({ song_id }) => ({ song_id })));
  });

  it("says how many rows of a file it has no evidence on", async () => {
    const path = join(temporaryFolder(), "new.csv");
    writeFileSync(path, "title,lyrics\nA,neon\nB,eu te amo\nC,[Intro]\n");
    const events: Progress[] = [];
    const predictions = await client.predict(path, { onProgress: (event) => events.push(event) });
    expect(predictions[1]).toStrictEqual({
      title: "B",
      label: null,
      probabilities: {},
      note: expect.stringContaining("knows 0 of the text's 3 different words"),
    });
    expect(events).toEqual([
      { type: "warning", message: `${path}: no label for 1 of 3 rows, damaged or without words.` },
      { type: "warning", message: `${path}: no label for 1 of 3 rows, whose words the model does not know.` },
    ]);
  });

  it("can be told the class shares", async () => {
    const odds = async (shares?: Record<string, number>) => {
      const [{ probabilities }] = await client.predict({ text: "na1" }, { shares });
      return probabilities.rap / probabilities.pop;
    };
    const usual = await odds();
    for (const shares of [{ pop: 10, rap: 90 }, { Rap: 0.9 }] as Record<string, number>[]) {
      expect((await odds(shares)) / usual).toBeCloseTo(9, 9);
    }
    expect(await client.predict({ text: "mic" }, { shares: { rap: 0 } })).toMatchObject([{ label: "pop" }]);
    await expect(odds({ jazz: 1 })).rejects.toThrow('the model has no class "jazz". It has "pop", "rap".');
    await expect(odds({ rap: 90 })).rejects.toThrow('add up to more than 1, and leave out "pop"');
    await expect(odds({ pop: 0, rap: 0 })).rejects.toThrow("every class has a share of 0");
    await expect(odds({ pop: -1 })).rejects.toThrow(UsageError);
  });

  it("estimates the class shares of rows that can be read only once, and of a file", async () => {
    const rows = [...Array(36).fill("mic mic"), ...Array(4).fill("neon neon"), "na1", "eu te amo"].map((lyrics, n) => ({
      title: `Song ${n}`,
      lyrics,
    }));
    const path = join(temporaryFolder(), "new.csv");
    writeFileSync(path, csvOf(rows));
    const events: Progress[] = [];
    const predictions = await client.predict(rows.values(), { shares: "estimate", onProgress: (e) => events.push(e) });
    const shares = { pop: expect.closeTo(0.1, 1), rap: expect.closeTo(0.9, 1) };
    expect(events).toEqual([{ type: "estimated", shares }]);
    expect(predictions.slice(-3)).toMatchObject([{ label: "pop" }, { probabilities: shares }, { label: null }]);
    expect(await client.predict(path, { shares: "estimate" })).toEqual(predictions);
    await expect(client.predict(rows.slice(-3), { shares: "estimate" })).rejects.toThrow("from 2 rows with a label");
  });

  it("scores tracks, with a value", async () => {
    const [track] = await client.query("select * from tracks limit 1");
    const [known, silent] = await client.predict([track, { tempo: null }], { study: "popularity" });
    expect(known).toEqual((await client.predict(join(ROOT, "samples/tracks.csv"), { study: "popularity" }))[0]);
    expect(known.value).toEqual(expect.any(Number));
    expect(silent).toStrictEqual({
      label: null,
      probabilities: {},
      value: null,
      note: "The track has no audio features.",
    });
  });

  it.each([
    [{ lyrics: "la" }, {}, "The input must be an array of rows"],
    [{ text: 5 }, {}, "text must be text, not 5."],
    [["la"], {}, "Row 1 must be an object, not 'la'."],
    [[{ lyrics: "la" }, { text: "la" }], {}, "Row 2 has no lyrics, and the genre study scores songs."],
    [[{ lyrics: 5 }], {}, "Row 1: lyrics must be text, not 5."],
    [[{ lyrics: "la", year: [1999] }], {}, "Row 1: year must be a number, not [ 1999 ]."],
    [[{ lyrics: "la" }], { map: { lyrics: "paroles" } }, "map and columns go with a file."],
    [[{ lyrics: "la" }], { study: "popularity" }, "Row 1 has none of danceability, energy,"],
  ])("refuses %j with %j", async (input, options, message) => {
    const error = await client.predict(input as never, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain(message);
  });

  it("lets a timer abort rows without end", async () => {
    function* rows() {
      for (;;) yield { lyrics: "neon" };
    }
    await expect(client.predict(rows(), { signal: AbortSignal.timeout(20) })).rejects.toBeInstanceOf(AbortError);
  });
});

describe("the models of an open lake", () => {
  /** Two lakes on one folder share only its files, as two processes do. */
  async function twoLakes() {
    const writer = testLake({ intercept: withoutReport });
    const reader = await openLake({ dir: writer.folder });
    onTestFinished(() => reader.close());
    return { writer, reader };
  }

  function watchModelReads() {
    const get = vi.spyOn(FolderStore.prototype, "get");
    onTestFinished(() => get.mockRestore());
    return () => get.mock.calls.splice(0).flatMap(([key]) => (key.startsWith("studies/") ? [key] : []));
  }

  it("load once for many calls, and again when they are replaced, or removed by another process", async () => {
    const { writer, reader } = await twoLakes();
    const labelsOfNeon = () =>
      Promise.all([reader, writer.client].map(async (lake) => (await lake.predict([{ lyrics: "neon" }]))[0].label));
    await writer.run("songs.csv", songsOf({ pop: "neon", rap: "mic" }), { studies: ["genre"] });

    const reads = watchModelReads();
    await Promise.all([1, 2, 3].map(() => reader.predict([{ lyrics: "neon" }])));
    const loaded = reads();
    expect(loaded).not.toEqual([]);
    expect(loaded).toEqual([...new Set(loaded)]);
    await reader.predict([{ lyrics: "mic" }]);
    expect(reads()).toEqual([]);
    expect(await labelsOfNeon()).toEqual(["pop", "pop"]);

    await writer.run("songs.csv", songsOf({ folk: "neon", rap: "mic" }), { studies: ["genre"] });
    expect(await labelsOfNeon()).toEqual(["folk", "folk"]);
    await testCli().json("remove", "songs.csv", "--lake", writer.folder);
    for (const lake of [reader, writer.client]) {
      await expect(lake.predict([{ lyrics: "neon" }])).rejects.toThrow("The lake has no genre model.");
    }
  });

  it("include the index of similar songs", async () => {
    const { writer, reader } = await twoLakes();
    const nearest = async (text: string) => (await reader.similar({ text }, { top: 1 })).map(({ title }) => title);
    await writer.run("songs.csv", songsCsv(HANDFUL), { studies: ["similar"] });
    expect(await Promise.all(["two cups", "engines hum"].map(nearest))).toEqual([
      ["Café, Déjà Vu!"],
      ["Rock 'n' Roll Ferry"],
    ]);
    const reads = watchModelReads();
    expect(await reader.similar({ title: "tin roof", artist: "The Gulls" }, { top: 1 })).toMatchObject([
      { artist: "Mara Vale Featuring Ode" },
    ]);
    expect(reads()).toEqual([]);

    await writer.run("songs.csv", songsCsv(HANDFUL.with(2, { ...HANDFUL[2], title: "Tea" })), { studies: ["similar"] });
    expect(await nearest("two cups")).toEqual(["Tea"]);
    await writer.client.remove("songs.csv");
    await expect(nearest("two cups")).rejects.toBeInstanceOf(InputError);
  });
});
