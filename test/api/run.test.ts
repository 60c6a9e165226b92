import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { AbortError, type Progress, RunError, TrainingError, UsageError } from "../../lib/api/index.ts";
import { serveGenius } from "../acquire/support/genius.ts";
import { answer, file, type Handler, serve, silence } from "../acquire/support/server.ts";
import { gate } from "../support/gate.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

const NONE = { studies: "none" } as const;
const songs = (name: string, ...titles: string[]) => ({ name, content: songsCsv(...titles) });
const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => expect.unreachable(),
    (error) => error,
  );

it("loads text, bytes and streams, and tells its progress as data", async () => {
  const held = gate();
  const { client, lake } = testLake({
    intercept: (invoke) => async (task, event) => {
      if (task === "extract") await held.opened;
      return withoutReport(invoke)(task, event);
    },
  });
  const events: Progress[] = [];
  const inputs = [
    songs("a.csv", "A", "B"),
    { name: "b.csv", content: Buffer.from(songsCsv("C")) },
    { name: "c.csv", content: Readable.from([Buffer.from(songsCsv("D"))]) },
  ];
  const { runs } = await client.run(inputs, {
    ...NONE,
    onProgress(event) {
      events.push(event);
      if (event.type === "stage" && event.stage === "extract") held.open();
    },
  });
  expect(runs.map(({ source, status, rows }) => [source, status, rows.kept])).toEqual([
    ["a.csv", "succeeded", 2],
    ["b.csv", "succeeded", 1],
    ["c.csv", "succeeded", 1],
  ]);
  const size = inputs[0].content.length;
  expect(events).toContainEqual({ type: "landing", source: "a.csv", bytes: size, totalBytes: size });
  expect(events).toContainEqual({
    type: "stage",
    id: runs[0].id,
    source: "a.csv",
    position: 1,
    jobs: 3,
    stage: "extract",
    seconds: expect.any(Number),
    queryable: false,
    share: expect.any(Number),
    ranges: { done: 0, total: 1 },
  });
  expect((await client.runs(runs[0].id)).runs).toMatchObject([{ ...runs[0], usage: { clean: { tasks: 1 } } }]);
  expect(await client.remove("a.csv")).toEqual({ source: "a.csv", rows: 2 });
  expect(await lake.landing.versions("a.csv")).toEqual([]);
});

describe("a failure", () => {
  it("of one run throws every run of the call", async () => {
    const { client } = testLake({ intercept: withoutReport });
    const error = await failureOf(client.run([songs("a.csv", "A"), { name: "b.csv", content: "x,y\n1,2\n" }], NONE));
    expect(error).toBeInstanceOf(RunError);
    expect(error).toMatchObject({
      name: "RunError",
      message: expect.stringContaining("b.csv"),
      runs: [{ status: "succeeded" }, { status: "failed", published: false }],
    });
  });

  it("to land a later input is the cause, and the earlier ones are loaded", async () => {
    const { client } = testLake({ intercept: withoutReport });
    const notBytes = { name: "b.csv", content: Readable.from([1]) };
    const error = await failureOf(client.run([songs("a.csv", "A"), notBytes], NONE));
    expect(error).toMatchObject({ name: "RunError", runs: [{ source: "a.csv", status: "succeeded" }] });
    expect(error.cause).toEqual(new UsageError("Each chunk of b.csv must be a Uint8Array, not 1."));
  });

  it("of training has its own name", async () => {
    const { client } = testLake({
      intercept: (invoke) => (task, event) =>
        task === "train" ? Promise.reject(new Error("no memory")) : invoke(task, event),
    });
    await expect(client.train("genre")).rejects.toEqual(new TrainingError("no memory"));
  });
});

describe("an abort", () => {
  it("fails the job with the tables as they were, and retry finishes it", async () => {
    const controller = new AbortController();
    let isArmed = false;
    const { client, run, query } = testLake({
      intercept: (invoke) => async (task, event, signal) => {
        if (task === "extract" && isArmed && signal) {
          isArmed = false;
          controller.abort("enough");
          await once(signal, "abort");
        }
        return withoutReport(invoke)(task, event);
      },
    });
    await run("a.csv", songsCsv("Old"));
    isArmed = true;
    const call = client.run([songs("a.csv", "New")], { ...NONE, signal: controller.signal });
    await expect(call).rejects.toMatchObject({ name: "AbortError", cause: "enough" });

    const [aborted] = (await client.runs()).runs;
    expect(aborted).toMatchObject({ status: "failed", published: false, error: "The execution was stopped." });
    expect(await query("select title from songs")).toEqual([{ title: "Old" }]);
    expect((await client.retry(aborted.id)).runs).toMatchObject([{ status: "succeeded", replaced: 1 }]);
    expect(await query("select title from songs")).toEqual([{ title: "New" }]);
  });

  it("of a stream that has stalled lands nothing, nor the inputs before it", async () => {
    const { client, lake, folder } = testLake();
    const controller = new AbortController();
    async function* content() {
      yield Buffer.from("title,lyrics\n");
      controller.abort();
      await new Promise(() => {});
    }
    const call = client.run([songs("a.csv", "A"), { name: "b.csv", content: content() }], {
      signal: controller.signal,
    });
    await expect(call).rejects.toBeInstanceOf(AbortError);
    expect([await lake.landing.versions("a.csv"), await lake.landing.versions("b.csv")]).toEqual([[], []]);
    expect(readdirSync(join(folder, ".staging"))).toEqual([]);
    expect(await client.runs()).toEqual({ runs: [] });
  });

  it.each<[string, Handler]>([
    ["is silent", silence],
    ["stalls in the file", file(songsCsv("A"), { stallAfter: 5 })],
    ["asks for a long pause", answer(429, { "retry-after": "500" })],
  ])("ends a download from a server that %s", { timeout: 20_000 }, async (_, handler) => {
    const controller = new AbortController();
    const { origin, requests } = await serve((request, response) => {
      handler(request, response);
      setTimeout(() => controller.abort(), 100);
    });
    const call = testLake().client.run([`${origin}/a.csv`], { signal: controller.signal });
    await expect(call).rejects.toBeInstanceOf(AbortError);
    expect(requests).toHaveLength(1);
  });

  it("stops collect, which goes on from there the next time", async () => {
    const genius = await serveGenius([
      { title: "Rain", artist: "Ada" },
      { title: "Snow", artist: "Cy" },
    ]);
    for (const [name, value] of Object.entries(genius.env)) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { client, run } = testLake({ intercept: withoutReport });
    await run("chart.csv", "date,rank,song,artist\n1990-12-29,1,Rain,Ada\n1990-12-29,2,Snow,Cy\n");
    const controller = new AbortController();
    genius.intercept = () => genius.requests.length === 3 && (() => controller.abort());
    await expect(client.collect({ ...NONE, rate: 1000, signal: controller.signal })).rejects.toBeInstanceOf(AbortError);
    expect(genius.requests).toHaveLength(3);

    expect(await client.collect({ ...NONE, rate: 1000 })).toMatchObject({
      asked: 2,
      found: 2,
      missing: 0,
      runs: [{ source: "genius-collected.csv", rows: { kept: 2 } }],
    });
    expect(genius.requests).toHaveLength(5);
  });
});
