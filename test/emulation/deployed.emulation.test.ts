import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { DeleteObjectCommand, GetObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import type { Run } from "../../lib/pipeline/jobs/runs.ts";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { ANALYSES } from "../../lib/sql/index.ts";
import { STUDY_NAMES } from "../../lib/studies/index.ts";
import { serveGenius } from "../acquire/support/genius.ts";
import { differences } from "../smoke/differences.ts";
import { ROOT, testCli } from "../support/cli.ts";
import { songsCsv } from "../support/songs-csv.ts";
import { workbookOf } from "../support/xlsx.ts";
import { zipOf } from "../support/zip.ts";
import { type Cloud, deployToEmulator } from "./cloud/index.ts";
import { callersOf, refusedTo } from "./cloud/permissions.ts";
import { TRINO_KEY } from "./cloud/trino.ts";

const LAKE = "my-music";
/** Outside the checkout, where no bundle can find a package that it lacks. It is kept after a failure. */
const LOGS = mkdtempSync(join(tmpdir(), "songlake-emulation-"));
const SAMPLES = join(ROOT, "samples");
const LYRICS = "my dusty truck is on the highway home";
const PATIENCE_MS = 1_200_000;
/** Columns that hold a time or a random name. */
const UNREPEATABLE = ["version", "run_id", "started_at", "trained_at", "seconds"];

vi.setConfig({ testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS });

let cloud: Cloud;
let cli: ReturnType<typeof testCli>;
let s3: S3Client;
let hasFailed = false;

const bucket = (purpose: string) => `${LAKE}-${purpose}-123456789012-us-east-1`;
const onStack = (...args: string[]) => cli.json(...args, "--stack", LAKE);
const eventually = <T>(check: () => Promise<T>) => vi.waitFor(check, { timeout: PATIENCE_MS / 2, interval: 2000 });

/** The stack's answer to a command, once it is known to be the laptop's too. */
async function onBoth(...args: string[]) {
  const [deployed, local] = await Promise.all([onStack(...args), cli.json(...args)]);
  expect(differences(deployed, local).slice(0, 10)).toEqual([]);
  return deployed;
}

async function expectSameTable({ name, columns }: (typeof TABLES)[number]) {
  const names = Object.keys(columns).filter((column) => !UNREPEATABLE.includes(column));
  const order = names.filter((column) => !/\[]$|^map$/.test(columns[column].type));
  const quoted = (list: string[]) => list.map((column) => `"${column}"`).join(", ");
  const rows = await onBoth("query", `SELECT ${quoted(names)} FROM ${name} ORDER BY ${quoted(order)}`);
  if (!["rejects", "duplicates", "covers", "plays"].includes(name)) expect(rows).not.toEqual([]);
}

function upload(Key: string, text: string, studies: string) {
  const Body = Buffer.from(text);
  return s3.send(
    new PutObjectCommand({ Bucket: bucket("landing"), Key, Body, Metadata: { "songlake-studies": studies } }),
  );
}

async function stored(Key: string) {
  return (await s3.send(new GetObjectCommand({ Bucket: bucket("models"), Key }))).Body?.transformToString() ?? "";
}

/** The runs of these sources, once all have ended. */
function endedRuns(sources: string[]) {
  return eventually(async () => {
    const { runs }: { runs: Run[] } = await onStack("runs");
    const ended = runs.filter(({ source, status }) => sources.includes(source) && status !== "running");
    expect(ended).toHaveLength(sources.length);
    return ended;
  });
}

beforeAll(async () => {
  cloud = await deployToEmulator(LOGS, { name: LAKE });
  cli = testCli(cloud.env);
  s3 = new S3Client({ endpoint: cloud.env.AWS_ENDPOINT_URL, forcePathStyle: true });
});

afterEach(({ task }) => {
  hasFailed ||= task.result?.state === "fail";
});

afterAll(async () => {
  await cloud?.stop();
  if (cloud && !hasFailed) rmSync(LOGS, { recursive: true, force: true });
  else console.error(`The logs of the servers, the functions and the task are in ${LOGS}`);
});

it("deploys, and prints the commands to run next", () => {
  expect(cloud.printed).toContain(`npx songlake run songs.csv --stack ${LAKE}`);
  expect(cloud.printed).toContain(`aws s3 cp songs.csv s3://${bucket("landing")}/`);
});

it("tells a wrong region from a missing stack", async () => {
  const elsewhere = await testCli({ ...cloud.env, AWS_REGION: "eu-west-1" }).songlake("runs", "--stack", LAKE);
  expect(elsewhere).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^.*is in us-east-1, not in eu-west-1.*\n$/),
  });
  const missing = await cli.songlake("runs", "--stack", "other");
  expect(missing).toMatchObject({ status: 1, stderr: expect.stringMatching(/^.*There is no stack "other".*\n$/) });
});

describe("the samples", () => {
  it("load as all four kinds, and train every study", async () => {
    const args = ["run", SAMPLES, "--range-bytes", "100000"];
    const [{ runs }] = await Promise.all([onStack(...args), cli.json(...args)]);
    expect(runs.map(({ kind, status }: Run) => [kind, status]).sort()).toEqual(
      ["artists", "charts", "songs", "tracks"].map((kind) => [kind, "succeeded"]),
    );
    const trained = await onBoth("query", "SELECT DISTINCT study FROM model_metrics ORDER BY 1");
    expect(Object.keys(JSON.parse(await stored("_current.json")).current).sort()).toEqual(STUDY_NAMES.toSorted());
    expect(trained).not.toEqual([]);
    expect(await stored("report.html")).toContain("<svg");
  });

  // Before the smoke script, whose runs only the stack has.
  it.each(TABLES.filter(({ name }) => name === "runs"))("fill $name as they do on a laptop", expectSameTable);

  it("pass the smoke script, which runs every analysis on both engines", async () => {
    const script = ["--import", "tsx", "test/smoke/smoke.ts", "--stack", LAKE];
    const env = { ...process.env, ...cloud.env };
    const { stdout } = await promisify(execFile)(process.execPath, script, { cwd: ROOT, env });
    for (const { name } of ANALYSES) expect(stdout).toContain(`ok  analysis ${name}\n`);
  });

  it("train a model of the user's own, and fill predictions, as a laptop does", async () => {
    const args = ["train", "era", "--label", "year", "--where", "genre <> 'rap' and chart_weeks is null"];
    const [deployed, local] = await Promise.all([onStack(...args), cli.json(...args)]);
    expect(deployed.models).toHaveLength(2);
    expect(differences(deployed.models, local.models)).toEqual([]);
    expect((await onBoth("predict", "--study", "era", "--all")).rows).toBeGreaterThan(deployed.rows);
    await onBoth("predict", "--all");
    expect(await onBoth("predict", "--study", "era", "--text", LYRICS)).toMatchObject([{ value: expect.any(Number) }]);
    expect((await onStack("models", "era")).models).toHaveLength(2);
  });

  it.each(TABLES.filter(({ name }) => name !== "runs"))("fill $name as they do on a laptop", expectSameTable);

  it("limit an analysis to a source as the laptop does", async () => {
    expect(await onBoth("query", "--name", "word-changes", "--source", "songs.csv")).not.toEqual([]);
    expect(await onBoth("query", "--name", "lyrics-per-decade", "--source", "tracks.csv")).toEqual([]);
  });

  it("give the laptop's predictions and neighbours", async () => {
    const [{ title, artist, lyrics }] = await cli.json("query", "SELECT * FROM songs ORDER BY byte_offset LIMIT 1");
    expect(await onBoth("predict", "--text", lyrics)).toMatchObject([{ label: expect.any(String) }]);
    expect(await onBoth("similar", title, "--artist", artist, "--top", "3")).toHaveLength(3);
    const [track] = await cli.json("query", "SELECT title, artist FROM tracks ORDER BY source, byte_offset LIMIT 1");
    expect(await onBoth("similar", track.title, "--artist", track.artist, "--by", "sound")).toHaveLength(10);
  });

  it("give the laptop's matches, trends and distinctive words", async () => {
    const where = ["--where", "genre = 'country'"];
    expect((await onBoth("search", "my truck", ...where)).songs).not.toEqual([]);
    expect(await onBoth("trend", "highway", "my truck", "--by", "decade")).not.toEqual([]);
    expect(await onBoth("distinctive", ...where, "--against", "year >= 2000")).not.toEqual([]);
  });

  it("train again with other settings, to the laptop's figures", async () => {
    const args = ["train", "popularity", "--set", "seed=7"];
    const [deployed, local] = await Promise.all([onStack(...args), cli.json(...args)]);
    expect(deployed.models).not.toEqual([]);
    expect(differences(deployed.models, local.models)).toEqual([]);
  });

  it("forecast the latest entries as a laptop does", async () => {
    const args = ["train", "forecast", "--set", "testFrom=2024"];
    const [deployed, local] = await Promise.all([onStack(...args), cli.json(...args)]);
    expect(differences(deployed.models, local.models)).toEqual([]);
    expect(await onBoth("query", "--name", "latest-forecasts")).not.toEqual([]);
  });

  it("keep each work's id when works is trained again", async () => {
    const ids = ["query", "SELECT work_id, title FROM works ORDER BY 1"];
    const before = await onStack(...ids);
    await onStack("train", "works");
    expect(await onStack(...ids)).toEqual(before);
  });

  it("lose a model of the user's own, with its predictions, when it is removed", async () => {
    await onBoth("models", "era", "--remove");
    expect(await onBoth("query", "SELECT DISTINCT study FROM predictions")).toEqual([{ study: "genre" }]);
  });

  it("make a report", async () => {
    await onStack("report", "--out", "deployed.html");
    expect(readFileSync(join(cli.folder, "deployed.html"), "utf8")).toContain("<svg");
  });
});

describe("a zip with awkward values", () => {
  const songs = [
    "title,artist,features,views,lyrics",
    `🎵 Notes,Ünal,"{""Tyler, The Creator"",""A""}",9007199254740993,one`,
    "～ Wave,Zoë,,9223372036854775807,two",
    "Plain,Al,,1,three",
    "Plain,Al,,1,three",
    "No words,Al,,2,",
  ].join("\n");

  it("loads each member, with its duplicates and rejects", async () => {
    const zip = cli.write("odd.zip", await zipOf({ "songs.csv": songs, "who.csv": "name,country\nAl,Chile\n" }));
    const [{ runs }] = await Promise.all([onStack, cli.json].map((run) => run("run", zip, "--studies", "none")));
    expect(runs).toMatchObject([
      { source: "odd.zip/songs.csv", rows: { read: 5, kept: 3, duplicates: 1, rejected: 1 } },
      { source: "odd.zip/who.csv", kind: "artists" },
    ]);
    expect(await onBoth("query", "SELECT raw FROM rejects WHERE source LIKE 'odd%'")).toHaveLength(1);
    expect(await onBoth("query", "SELECT duplicate_of FROM duplicates WHERE source LIKE 'odd%'")).toHaveLength(1);
    expect(await stored("report.html")).toContain("odd.zip/songs.csv");
  });

  // Each filter is tried on the files' statistics first, where a wrong minimum or maximum loses the row.
  it.each([
    ["title = '🎵 Notes'", { views: "9007199254740993", featured_artists: ["Tyler, The Creator", "A"] }],
    ["title = '～ Wave'", { views: "9223372036854775807" }],
    ["views = 9007199254740993", { title: "🎵 Notes" }],
    ["views > 9223372036854775806", { title: "～ Wave" }],
  ])("is found by %s", async (filter, row) => {
    expect(await onBoth("query", `SELECT title, views, featured_artists FROM songs WHERE ${filter};`)).toMatchObject([
      row,
    ]);
  });

  it("leaves the tables when it is removed", async () => {
    await Promise.all([onStack, cli.json].map((run) => run("remove", "odd.zip")));
    expect(await onStack("query", "SELECT count(*) AS n FROM songs WHERE source LIKE 'odd%'")).toEqual([{ n: 0 }]);
    expect(await stored("report.html")).not.toContain("odd.zip");
  });
});

describe("files as people have them", () => {
  const both = (...args: string[]) => Promise.all([onStack, cli.json].map((run) => run(...args)));

  it("load in every format, with their other columns in extra", async () => {
    const song = (title: string) => ({ title, artist: "Zoë", lyrics: "steam on\nthe glass", mood: "calm" });
    const columnData = Object.entries(song("parquet")).map(([name, value]) => ({ name, data: [value] }));
    const play = { endTime: "2021-03-04 05:06", artistName: "Zoë", trackName: "Kettle", msPlayed: 60_000 };
    const zip = await zipOf({
      "a.csv": "title,artist,lyrics,mood\ncsv,Zoë,steam,calm\n",
      "b.jsonl": `${JSON.stringify(song("jsonl"))}\n${JSON.stringify({ ...song("late key"), take: { number: 2 } })}\n`,
      "c.json": JSON.stringify({ songs: [song("json")] }, null, 2),
      "d.parquet": Buffer.from(parquetWriteBuffer({ columnData })),
      "e.xlsx": await workbookOf({ Songs: [Object.keys(song("")), Object.values(song("xlsx"))] }),
      "StreamingHistory0.json": JSON.stringify([play]),
    });
    const lyrics = await zipOf({
      "Zoë - txt.txt": "steam on\nthe glass\n",
      "Zoë - lrc.lrc": "[00:01.00]one rung more\n",
    });
    const files = [cli.write("formats.zip", zip), cli.write("formats-lyrics.zip", lyrics)];
    const [{ runs }] = await both("run", ...files, "--studies", "none");
    expect(runs.map(({ status }: Run) => status)).toEqual(Array(7).fill("succeeded"));
    const sql =
      "SELECT title, element_at(extra, 'mood') AS mood, extra FROM songs WHERE source LIKE 'formats%' ORDER BY title";
    expect(await onBoth("query", sql)).toMatchObject([
      { title: "csv", mood: "calm", extra: { mood: "calm" } },
      { title: "json", mood: "calm" },
      { title: "jsonl", mood: "calm" },
      { title: "late key", extra: { mood: "calm", take_number: "2" } },
      { title: "lrc", mood: null },
      { title: "parquet", mood: "calm" },
      { title: "txt", mood: null },
      { title: "xlsx", mood: "calm" },
    ]);
    expect(await onBoth("query", "SELECT played_at, ms_played FROM plays")).toEqual([
      { played_at: "2021-03-04 05:06:00.000", ms_played: 60_000 },
    ]);
    const { sources } = await onStack("sources");
    expect(sources.find(({ source }: Run) => source === "formats.zip/a.csv").columns).toContainEqual({
      name: "mood",
      as: "extra",
    });
    for (const { name } of ANALYSES.filter(({ tables }) => tables.includes("plays")))
      await onBoth("query", "--name", name);
    const out = join(cli.folder, "plays.jsonl");
    expect(await onStack("export", "plays", "--out", out)).toEqual({ path: out, rows: 1 });
    for (const name of ["formats.zip", "formats-lyrics.zip"]) await both("remove", name);
  });

  it("have their covers found", async () => {
    const lyrics = Array.from({ length: 50 }, (_, word) => `la${word}`).join(" ");
    const file = cli.write("covers.csv", `title,artist,lyrics\nKettle,Ada,${lyrics}\nKettle,Bo,${lyrics} again\n`);
    await both("run", file, "--studies", "works");
    expect(await onBoth("query", "--name", "most-covered")).toContainEqual(
      expect.objectContaining({ artist: "Ada", other_artist: "Bo", score: 0.98 }),
    );
    await both("remove", "covers.csv");
  });

  it("make an own table, which gains a column, refuses a misfit and goes with its sources", async () => {
    const load = (name: string, csv: string) => ["run", cli.write(name, csv), "--table", "gigs", "--studies", "none"];
    await both(...load("gigs-1.csv", "town,seats,day\nLeeds,10,2020-02-29\n"));
    await both(...load("gigs-2.csv", "sold out,town,fee,seats\ntrue,Hull,1.5,20\n"));
    expect(await onBoth("query", "SELECT town, seats, day, sold_out, fee FROM gigs ORDER BY seats")).toEqual([
      { town: "Leeds", seats: 10, day: "2020-02-29", sold_out: null, fee: null },
      { town: "Hull", seats: 20, day: null, sold_out: true, fee: 1.5 },
    ]);
    const misfit = await cli.songlake(...load("gigs-3.csv", "town,seats\nYork,many\n"), "--stack", LAKE);
    expect(misfit).toMatchObject({ status: 1, stderr: expect.stringContaining('"seats"') });
    await onStack("remove", "gigs-1.csv");
    expect(await onStack("query", "SELECT * FROM gigs")).toMatchObject([{ town: "Hull", seats: 20 }]);
    await onStack("remove", "gigs-2.csv");
    expect(await cli.songlake("query", "SELECT * FROM gigs", "--stack", LAKE)).toMatchObject({ status: 1 });
  });
});

describe("a slip", () => {
  const NONE = ["--studies", "none"];
  const titles = async () =>
    (await onStack("query", "SELECT title FROM songs WHERE source = 'daily.csv' ORDER BY title"))
      .map(Object.values)
      .join("");
  const refused = async (...args: string[]) => {
    const { status, stderr } = await cli.songlake(...args, "--stack", LAKE);
    expect(status).toBe(1);
    return stderr;
  };
  const deleteObject = (Key: string) => s3.send(new DeleteObjectCommand({ Bucket: bucket("cleaned"), Key }));

  it("in an upload is refused or rolled back", async () => {
    await onStack("run", cli.write("daily.csv", songsCsv("A", "B", "C")), ...NONE);
    expect(await refused("run", cli.write("daily.csv", songsCsv()), ...NONE)).toContain("it has no rows");
    expect(await refused("run", cli.write("daily.csv", songsCsv("X")), "--strict", ...NONE)).toContain("It has 1 row");
    await onStack("run", "daily.csv", ...NONE);
    expect(await stored("report.html")).toContain("The quality checks warn");
    expect(await onStack("rollback", "daily.csv")).toMatchObject({ source: "daily.csv", rows: 3 });
    expect(await titles()).toBe("ABC");
    expect(await stored("report.html")).not.toContain("The quality checks warn");
  });

  it("in a bucket is an error, stops the sweep, and is mended by rebuild", async () => {
    const { sources } = await onStack("sources");
    const [{ run }] = sources.find(({ source }: Run) => source === "daily.csv").versions;
    await deleteObject(`songs/${run}/part-00000.parquet`);
    expect(await refused("query", "SELECT count(*) FROM songs")).toContain("songlake rebuild daily.csv");
    await deleteObject("_manifest.json");
    expect(await cloud.compute.invoke(`${LAKE}-sweep`, {})).toMatchObject({ failed: true });
    await refused("check");
    expect((await onStack("rebuild", "daily.csv")).runs).toMatchObject([{ status: "succeeded", rows: { kept: 3 } }]);
    expect(await titles()).toBe("ABC");
    expect(await onStack("check")).toEqual({ problems: [] });
    expect(await onStack("settings")).toMatchObject({ strict: false, keepDays: 7 });
    await onStack("remove", "daily.csv");
  });
});

it("pages a long result in its order, and reports a mistake in a query", async () => {
  const sql = "SELECT n, ARRAY[n] AS list FROM UNNEST(sequence(1, 2500)) AS t (n) ORDER BY n DESC";
  expect(await onStack("query", sql)).toEqual(
    Array.from({ length: 2500 }, (_, i) => ({ n: 2500 - i, list: [2500 - i] })),
  );
  const mistake = await cli.songlake("query", "SELECT tilte FROM songs", "--stack", LAKE);
  expect(mistake).toMatchObject({ status: 1, stderr: expect.stringContaining("tilte") });
});

it("uploads a large file in parts, and refuses bad data without trying again", async () => {
  const file = cli.write("large.csv", `colour,shape\n${"red,round\n".repeat(1_800_000)}`);
  const before = cloud.compute.invocations.length;
  const { status, stdout } = await cli.songlake("run", file, "--stack", LAKE, "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout).runs).toMatchObject([{ published: false, error: expect.stringContaining("--map") }]);
  expect(cloud.calls.filter(({ url }) => url.includes("large.csv?partNumber"))).toHaveLength(2);
  expect(cloud.compute.invocations.slice(before).filter((name) => name === `${LAKE}-plan`)).toHaveLength(1);
});

describe("uploads by another tool", () => {
  const keys = [
    "a b.csv",
    "a+b.csv",
    "R&B.csv",
    "café.csv",
    "100%.csv",
    "a%20b.csv",
    "x/y=1/z.csv",
    "_a.csv",
    "歌.csv",
    "it's.csv",
  ];

  it("under ten odd keys at once end in a model that covers all ten, without ten trainings", async () => {
    const before = cloud.compute.tasksStarted;
    await Promise.all([
      upload("folder/", "", "genre"),
      ...keys.map((key, n) => upload(key, songsCsv(`Song ${n}`), "genre")),
    ]);
    expect(await endedRuns(keys)).toMatchObject(keys.map(() => ({ status: "succeeded", rows: { kept: 1 } })));
    const { version } = JSON.parse(await stored("_current.json")).current.genre;
    const { inputs } = JSON.parse(await stored(`studies/${version}/card.json`));
    expect(inputs.map(({ source }: Run) => source).sort()).toEqual([...keys, "songs.csv"].sort());
    expect(cloud.compute.tasksStarted - before).toBeLessThan(4);
  });

  it("start nothing for a folder marker, or for an event that comes again, URL-encoded or not", async () => {
    const { runs } = await onStack("runs");
    const { event } = cloud.compute.deliveries.filter(({ event }) => event.detail.object?.key === "café.csv")[0];
    const before = cloud.compute.invocations.length;
    for (const key of ["café.csv", "caf%C3%A9.csv"]) {
      const again = { ...event, detail: { object: { ...event.detail.object, key } } };
      const { payload } = await cloud.compute.invoke(`${LAKE}-start`, again);
      expect(payload.run).toBe(runs.find(({ source }: Run) => source === "café.csv").id);
    }
    expect((await onStack("runs")).runs).toEqual(runs);
    expect(cloud.compute.invocations.slice(before)).not.toContain(`${LAKE}-unpack`);
    expect(runs.map(({ source }: Run) => source)).not.toContain("folder/");
  });
});

it("keeps the new rows and the old model when training dies, reports on them, records why, and finishes on retry", async () => {
  const pointers = await stored("_current.json");
  const report = await stored("report.html");
  cloud.compute.killsTraining = true;
  const file = cli.write("a b.csv", songsCsv("Replacement", "Another"));
  const failed = await cli.songlake("run", file, "--studies", "genre", "--stack", LAKE, "--json");
  cloud.compute.killsTraining = false;
  const [run] = JSON.parse(failed.stdout).runs;
  expect(failed.status).toBe(1);
  expect(run).toMatchObject({ status: "failed", published: true, error: expect.stringContaining("OutOfMemoryError") });
  expect(await stored("_current.json")).toBe(pointers);
  expect(await stored("report.html")).not.toBe(report);
  expect(await onStack("query", "SELECT count(*) AS n FROM songs WHERE source = 'a b.csv'")).toEqual([{ n: 2 }]);
  const recorded = () => onStack("query", `SELECT status FROM runs WHERE run_id = '${run.id}'`);
  await eventually(async () => expect(await recorded()).toEqual([{ status: "failed" }]));

  expect((await onStack("retry", run.id)).runs).toMatchObject([{ status: "succeeded", studies: { genre: "trained" } }]);
  expect(readFileSync(join(LOGS, "train.log"), "utf8")).toContain(`"run":"${run.id}"`);
});

it("collects lyrics for chart songs into the lake", async () => {
  const genius = await serveGenius(await onStack("query", "SELECT DISTINCT title, artist FROM charts"));
  const [{ year }] = await onStack("query", "SELECT year(min(week)) AS year FROM charts");
  const flags = ["--years", String(year), "--per-year", "1", "--studies", "none", "--stack", LAKE];
  expect(await testCli({ ...cloud.env, ...genius.env }).json("collect", ...flags)).toMatchObject({
    asked: 1,
    found: 1,
    runs: [{ status: "succeeded", rows: { kept: 1 } }],
  });
});

it("serves a program through the library, and goes on with a job whose call is aborted", async () => {
  const program = `import { openLake } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/lake.js")))};
    const lake = await openLake({ stack: "${LAKE}" });
    const controller = new AbortController();
    let id;
    const onProgress = (event) => event.type === "stage" && ((id = event.id), controller.abort());
    const song = { name: "program.csv", content: "title,lyrics\\nA,la la\\n" };
    const aborted = await lake.run([song], { studies: [], onProgress, signal: controller.signal }).catch((error) => error.name);
    const { runs } = await lake.retry(id);
    const titles = await lake.query("SELECT title FROM songs WHERE source = 'program.csv'");
    const predictions = await lake.predict([{ lyrics: "${LYRICS}" }]);
    const neighbours = await lake.similar({ text: "${LYRICS}" }, { top: 3 });
    await lake.close();
    console.log(JSON.stringify({ aborted, runs, titles, predictions, neighbours }));`;
  const args = ["--input-type=module", "--eval", program];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, ...cloud.env },
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    aborted: "AbortError",
    runs: [expect.objectContaining({ source: "program.csv", status: "succeeded", published: true })],
    titles: [{ title: "A" }],
    predictions: await onStack("predict", "--text", LYRICS),
    neighbours: await onStack("similar", "--text", LYRICS, "--top", "3"),
  });
});

it("sweeps, and has handled every event", async () => {
  expect(await cloud.compute.invoke(`${LAKE}-sweep`, {})).toMatchObject({ failed: false });
  const outcomes = await Promise.all(cloud.compute.deliveries.map(({ outcome }) => outcome));
  expect(outcomes.filter(({ failed }) => failed)).toEqual([]);
});

it("made no call that the caller's role does not allow", () => {
  const { resources, calls } = cloud;
  const refused = callersOf(resources).flatMap(({ name, role }) => {
    // Athena reads the catalog and the files in the name of whoever starts the query.
    const keys = name === `${LAKE}-summarise` ? [role, TRINO_KEY] : [role];
    expect(
      calls.map(({ caller }) => caller),
      `${name} made no call`,
    ).toContain(role);
    const own = calls.filter(({ caller }) => keys.includes(caller));
    return refusedTo(role, own, resources, LAKE).map((refusal) => `${name}: ${refusal}`);
  });
  expect(refused).toEqual([]);
});
