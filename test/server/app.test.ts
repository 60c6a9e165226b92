import { readdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { parseHTML } from "linkedom";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import type { LakeClient } from "../../lib/api/types.ts";
import { LIMITS } from "../../lib/server/limits.ts";
import { urlOf } from "../../lib/server/views/pieces.ts";
import { ROOT, testCli } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const LYRICS = "my dusty truck is on the highway home";

let lake: LakeClient;
let url: string;

/** `fetch` would not send a Host of its own. */
function ask(
  path: string,
  {
    method = "GET",
    body = "",
    headers = {},
  }: { method?: string; body?: string; headers?: Record<string, string> } = {},
) {
  return new Promise<{ status?: number; text: string }>((resolve, reject) => {
    request(url + path, { method, headers, agent: false }, async (response) =>
      resolve({ status: response.statusCode, text: await text(response) }),
    )
      .on("error", reject)
      .end(body);
  });
}
const json = async (...args: Parameters<typeof ask>) => JSON.parse((await ask(...args)).text);
const post = (body: unknown) => ({ method: "POST", body: JSON.stringify(body) });
const page = async (path: string) => parseHTML(`<div>${(await ask(path)).text}</div>`).document;

beforeAll(async () => {
  lake = testLake({ intercept: withoutReport }).client;
  const files = ["songs.csv", "tracks.csv", "charts.csv"].map((file) => join(ROOT, "samples", file));
  await lake.run(files, { studies: ["genre", "pop-vs-rap", "longevity", "popularity", "similar", "words", "works"] });
  ({ url } = await lake.serve({ port: 0 }));
});

afterAll(() => lake.close());

it("answers as the library does", async () => {
  const [{ title, artist }] = await lake.query<{ title: string; artist: string }>("select * from songs limit 1");
  const where = "genre = 'country'";
  const sql = "select genre, count(*) as n, 9007199254740993 as big, array[1] as list from songs group by 1 order by 1";
  const pairs = [
    [json(urlOf("/api/search", { q: "my truck", where, top: 3 })), lake.search("my truck", { where, top: 3 })],
    [json("/api/trend?term=truck&term=my+truck&by=decade"), lake.trend(["truck", "my truck"], { by: "decade" })],
    [json(urlOf("/api/distinctive", { where })), lake.distinctive({ where })],
    [json(urlOf("/api/similar", { title, artist, by: "theme" })), lake.similar({ title, artist }, { by: "theme" })],
    [json("/api/predict", post({ text: LYRICS, study: "genre" })), lake.predict({ text: LYRICS })],
    [json("/api/query", post({ sql })), lake.query(sql)],
  ];
  for (const [served, expected] of await Promise.all(pairs.map((pair) => Promise.all(pair)))) {
    expect(expected.songs ?? expected).not.toEqual([]);
    expect(served).toEqual(expected);
  }
});

it.each([
  ["/api/search", {}, 400, '"q" is missing'],
  ["/api/search?q=a&top=many", {}, 400, '"top" must be a whole number'],
  ["/api/search?q=a&genre=pop", {}, 400, 'no parameter "genre"'],
  ["/api/trend?term=a&by=week", {}, 400, '"by" must be year or'],
  ["/api/similar?title=zzzz", {}, 400, "No song is called"],
  ["/api/predict", { method: "POST", body: "{" }, 400, "not JSON"],
  ["/api/predict", post("samples/songs.csv"), 400, '{"text": "..."}'],
  ["/api/predict", post({ text: "a", study: "nope" }), 400, "nope"],
  ["/api/query", post({ sql: "select tilte from songs" }), 400, "tilte"],
  ["/api/query", post({ sql: "select * from charts, songs" }), 400, "The result is over"],
  ["/api/query", post({ sql: "select a.rank from charts a, songs" }), 400, "over 100,000 rows"],
  ["/api/query", post({ sql: " ".repeat(LIMITS.jsonBytes) }), 413, "The body is over 1"],
  [
    "/api/query",
    { ...post({ sql: " ".repeat(LIMITS.jsonBytes) }), headers: { "transfer-encoding": "chunked" } },
    413,
    "The body is over 1",
  ],
  [
    "/api/upload?name=a.csv",
    { method: "PUT", headers: { "content-length": `${LIMITS.uploadBytes + 1}` } },
    413,
    "songlake run",
  ],
  ["/api/upload?name=a/", { method: "PUT" }, 400, "cannot name a source"],
  ["/api/nothing", {}, 404, "There is no GET /api/nothing"],
])("explains what is wrong with %s, case %#", async (path, options, status, message) => {
  const answer = await ask(path, options);
  expect([answer.status, JSON.parse(answer.text)]).toEqual([status, { error: expect.stringContaining(message) }]);
});

describe("is safe to leave running:", () => {
  it.each([
    [{ host: "songs.example" }, 403],
    [{ host: "127.0.0.1.songs.example" }, 403],
    [{ origin: "http://songs.example" }, 403],
    [{ origin: "http://127.0.0.1:1" }, 403],
    [{ origin: "null" }, 403],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" }, 403],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, 200],
    [{ host: "localhost:8000", origin: "http://localhost:8000" }, 200],
  ])("a request with %j gets %i", async (headers, status) => {
    for (const path of ["/", "/api/search?q=truck"]) expect((await ask(path, { headers })).status).toBe(status);
  });

  it("its SQL reads no file and writes none, wherever the SQL is given", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "notes.csv"), "note\nprivate\n");
    const notes = `select note from read_csv('${join(folder, "notes.csv")}')`;
    expect(await lake.query(notes)).toEqual([{ note: "private" }]);
    await lake.query(`create view notes as ${notes}`);
    const answers = await Promise.all([
      ask("/api/query", post({ sql: notes })),
      ask("/api/query", post({ sql: "select * from notes" })),
      ask("/api/query", post({ sql: `copy songs to '${join(folder, "out.csv")}'` })),
      ask("/api/query", post({ sql: "drop view notes" })),
      ask(urlOf("/query.csv", { sql: notes })),
      ask(urlOf("/api/search", { q: "truck", where: `title in (${notes})` })),
    ]);
    expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 400));
    expect(readdirSync(folder)).toEqual(["notes.csv"]);
  });

  it("it serves no file but its scripts", async () => {
    expect((await ask("/assets/main.js")).status).toBe(200);
    expect((await ask("/assets/..%2Fsonglake.js")).status).toBe(404);
  });
});

it("lists as many rows in a cell as each confusion matrix counts", async () => {
  const cells = await lake.query<Record<string, string>>(
    "select study, actual, predicted, count from confusion where selected",
  );
  expect(new Set(cells.map(({ study }) => study))).toEqual(new Set(["genre", "pop-vs-rap", "longevity", "popularity"]));
  for (const { count, ...cell } of cells) {
    const listed = (await page(urlOf("/parts/cell", cell))).querySelectorAll(".songs li");
    expect([cell, listed.length]).toEqual([cell, count]);
  }
});

it("follows an upload, and a song that is replaced", async () => {
  const { client } = testLake({ intercept: withoutReport });
  const own = (await client.serve({ port: 0 })).url;
  const upload = async (body: string) => {
    expect((await fetch(`${own}/api/upload?name=a.csv`, { method: "PUT", body })).status).toBe(202);
    await vi.waitFor(async () => expect((await client.runs()).runs[0].status).toBe("succeeded"), 60_000);
    return (await (await fetch(`${own}/api/search?q=rain`)).json()).songs;
  };
  const [old] = await upload("title,lyrics\nDry,sun on me\nOld,rain on me\n");
  expect(await (await fetch(`${own}/song?id=${old.song_id}`)).text()).toContain("rain on me");
  expect(await upload("title,lyrics\nNew,rain again\nDry,sun\n")).toMatchObject([{ title: "New" }]);
  expect((await fetch(`${own}/song?id=${old.song_id}`)).status).toBe(404);
  expect((await fetch(`${own}/api/trend?term=rain`)).headers.get("songlake-warning")).toBe(
    "Left out: 2 songs without a year.",
  );
  await client.close();
  await expect(fetch(own)).rejects.toThrow();
});

it("as a command, prints its URL on one line, names a port in use, and ends on a signal", async () => {
  const cli = testCli();
  const { child, ended } = cli.start("serve", "--port", "0", "--json");
  const line = await new Promise<string>((resolve) => child.stdout.once("data", (chunk) => resolve(String(chunk))));
  expect(line).toMatch(/^\{"url":"http:\/\/127\.0\.0\.1:\d+"\}\n$/);
  const { port } = new URL(JSON.parse(line).url);
  expect(await cli.songlake("serve", "--port", port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Port ${port} is in use`),
  });
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});
