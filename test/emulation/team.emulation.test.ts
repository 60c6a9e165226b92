import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DeleteTableCommand, GetTableCommand, GlueClient } from "@aws-sdk/client-glue";
import { ListObjectsV2Command, PutBucketVersioningCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { afterAll, afterEach, beforeAll, expect, it, vi } from "vitest";
import { differences } from "../smoke/differences.ts";
import { operationOf, serve } from "../support/aws/loopback.ts";
import { ofType } from "../support/aws/resources.ts";
import { ROOT, testCli } from "../support/cli.ts";
import { type Cloud, deployToEmulator } from "./cloud/index.ts";
import { callersOf, refusedTo } from "./cloud/permissions.ts";
import { TRINO_KEY } from "./cloud/trino.ts";

const LAKE = "music";
const LOGS = mkdtempSync(join(tmpdir(), "songlake-emulation-"));
const SONGS = join(ROOT, "samples", "songs.csv");
const PATIENCE_MS = 1_200_000;

vi.setConfig({ testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS });

let cloud: Cloud;
let cli: ReturnType<typeof testCli>;
let hasFailed = false;

const onStack = (...args: string[]) => cli.json(...args, "--stack", LAKE);
const eventually = <T>(check: () => Promise<T>) => vi.waitFor(check, { timeout: PATIENCE_MS / 2, interval: 1000 });
const s3As = (accessKeyId = "test") =>
  new S3Client({
    endpoint: cloud.env.AWS_ENDPOINT_URL,
    forcePathStyle: true,
    credentials: { accessKeyId, secretAccessKey: "test" },
  });

function refused(role: string, calls = cloud.calls.filter(({ caller }) => caller === role)) {
  expect(calls, `${role} made no call`).not.toEqual([]);
  const keyArn = ofType(cloud.resources, "Logs::LogGroup")[0].properties.KmsKeyId;
  expect(keyArn).toContain(":key/");
  return refusedTo(role, calls, cloud.resources, LAKE, keyArn);
}

function events(type: string) {
  return cloud.calls
    .filter((call) => operationOf(call) === "PutEvents")
    .flatMap(({ body }) => JSON.parse(body.toString()).Entries)
    .filter(({ Source, DetailType }) => Source === "songlake" && DetailType === type)
    .map(({ Detail }) => JSON.parse(Detail));
}

/** moto passes over a custom resource, so this asks its function as CloudFormation would. */
async function adoptBuckets() {
  const answers: unknown[] = [];
  const server = await serve(({ body }) => {
    answers.push(JSON.parse(body.toString()));
    return {};
  });
  const [{ id, properties }] = ofType(cloud.resources, "CloudFormation::CustomResource");
  const request = { RequestType: "Create", StackId: "stack", RequestId: "1", LogicalResourceId: id };
  await cloud.compute.invoke(`${LAKE}-adopt-buckets`, {
    ...request,
    ResponseURL: server.url,
    ResourceProperties: properties,
  });
  await server.close();
  return answers;
}

beforeAll(async () => {
  cloud = await deployToEmulator(LOGS, {}, "test/emulation/team-app.ts");
  cli = testCli(cloud.env);
});

afterEach(({ task }) => {
  hasFailed ||= task.result?.state === "fail";
});

afterAll(async () => {
  await cloud?.stop();
  if (cloud && !hasFailed) rmSync(LOGS, { recursive: true, force: true });
  else console.error(`The logs of the servers, the functions and the task are in ${LOGS}`);
});

it("refuses a landing bucket without versions, and takes the buckets as they were made", async () => {
  const setVersioning = (Status: "Enabled" | "Suspended") =>
    s3As().send(new PutBucketVersioningCommand({ Bucket: "team-landing", VersioningConfiguration: { Status } }));
  await setVersioning("Suspended");
  expect(await adoptBuckets()).toMatchObject([
    { Status: "FAILED", Reason: expect.stringContaining("team-landing does not keep versions") },
  ]);
  await setVersioning("Enabled");
  expect(await adoptBuckets()).toMatchObject([{ Status: "SUCCESS", RequestId: "1" }]);
});

it("loads what a role with grantUpload lands, trains, and tells other pipelines and CloudWatch", async () => {
  for (const Key of [".DS_Store", "README.md", "songs.csv"]) {
    await s3As("uploader").send(new PutObjectCommand({ Bucket: "team-landing", Key, Body: readFileSync(SONGS) }));
  }
  await cli.json("run", SONGS, "--studies", "similar,words");
  await cli.json("train", "genre", "--set", "folds=3");
  const [run] = await eventually(async () => {
    const { runs } = await onStack("runs");
    expect(runs).toMatchObject([{ status: expect.not.stringMatching("running") }]);
    return runs;
  });
  expect(run).toMatchObject({ source: "songs.csv", status: "succeeded", studies: { genre: "trained" } });
  expect(events("Source published")).toMatchObject([{ lake: LAKE, id: run.id, published: true, rows: run.rows }]);
  expect(events("Run finished")).toEqual([{ lake: LAKE, ...run }]);
  expect(readFileSync(join(LOGS, `${LAKE}-finish.log`), "utf8")).toContain(`"RowsKept":${run.rows.kept}`);
  expect(refused("uploader")).toEqual([]);
});

it.each([
  ["search?q=my+truck", ["search", "my truck"]],
  ["search?q=truck&where=year+>%3D+2000", ["search", "truck", "--where", "year >= 2000"]],
  ["trend?term=highway&by=decade", ["trend", "highway", "--by", "decade"]],
  ["similar", ["similar"]],
  ["predict", ["predict", "--text", "my dusty truck is on the highway home"]],
])("answers /api/%s from its function as the laptop does", async (route, command) => {
  const [{ title, artist }] = await cli.json("query", "SELECT title, artist FROM songs ORDER BY byte_offset LIMIT 1");
  const [path, query = path === "similar" ? `${new URLSearchParams({ title, artist })}` : ""] = route.split("?");
  const isPost = path === "predict";
  const { payload } = await cloud.compute.invoke(`${LAKE}-api`, {
    version: "2.0",
    rawPath: `/api/${path}`,
    rawQueryString: query,
    headers: { host: "id.lambda-url.us-east-1.on.aws", "content-type": "application/json" },
    requestContext: { domainName: "id.lambda-url.us-east-1.on.aws", http: { method: isPost ? "POST" : "GET" } },
    body: isPost ? JSON.stringify({ text: command[2] }) : undefined,
    isBase64Encoded: false,
  });
  const local = await cli.json(...command, ...(path === "similar" ? [title, "--artist", artist] : []));
  expect(payload).toMatchObject({ statusCode: 200 });
  expect(local.songs ?? local).not.toEqual([]);
  expect(differences(JSON.parse(payload.body), local)).toEqual([]);
});

it("keeps a view and a table outside the bucket that expires, and refuses to drop its own", async () => {
  const statements = [
    "CREATE VIEW recent AS SELECT title, year FROM songs WHERE year >= 2000",
    "CREATE TABLE counted AS SELECT count(*) AS n FROM recent",
    "CREATE OR REPLACE TABLE counted AS SELECT n + 1 AS n FROM counted",
    "CREATE TABLE dropped AS SELECT 1 AS n; DROP TABLE dropped",
    "SELECT n, (SELECT count(*) FROM recent) AS now FROM counted",
  ];
  for (const sql of statements) expect(await onStack("query", sql)).toEqual(await cli.json("query", sql));
  const saved = { Bucket: `${LAKE}-trusted-123456789012-us-east-1`, Prefix: "saved/tables/" };
  // By the files, since moto also lists a folder whose files are all deleted.
  const { Contents = [] } = await s3As().send(new ListObjectsV2Command(saved));
  expect(new Set(Contents.flatMap(({ Key = "" }) => Key.match(/^saved\/tables\/[\w-]+\//) ?? [])).size).toBe(1);
  const drop = await cli.songlake("query", "DROP TABLE songs", "--stack", LAKE);
  expect(drop).toMatchObject({ status: 1, stderr: expect.stringContaining("Refused") });
});

it("lets a role with grantQuery do all that a query takes", async () => {
  const before = cloud.calls.length;
  const analyst = testCli({ ...cloud.env, AWS_ACCESS_KEY_ID: "analyst" });
  const sql =
    "SELECT count(*) AS n FROM songs JOIN song_features USING (source), recent, counted, runs, model_metrics WHERE songs.byte_offset = song_features.byte_offset AND songs.year = 2001 AND recent.year = 2001";
  expect(await analyst.json("query", sql, "--stack", LAKE)).toEqual([{ n: expect.any(Number) }]);
  const calls = cloud.calls.slice(before);
  expect(new Set(calls.map(({ caller }) => caller))).toEqual(new Set(["analyst", TRINO_KEY]));
  expect(refused("analyst", calls)).toEqual([]);
});

it("puts back tables that were dropped in the console, as the stack made them", async () => {
  const glue = new GlueClient({ endpoint: cloud.env.AWS_ENDPOINT_URL });
  const tables = ["songs", "runs"].map((Name) => ({ DatabaseName: LAKE, Name }));
  const definitions = () =>
    Promise.all(
      tables.map(async (table) => {
        const { CreateTime, UpdateTime, ...definition } = (await glue.send(new GetTableCommand(table))).Table ?? {};
        return definition;
      }),
    );
  const before = await definitions();
  for (const table of tables) await glue.send(new DeleteTableCommand(table));
  expect(await cloud.compute.invoke(`${LAKE}-sweep`, {})).toMatchObject({ failed: false });
  // The stack's columns have comments too.
  expect(before).toMatchObject(await definitions());
  const sql = "SELECT count(*) AS n FROM songs";
  expect(await onStack("query", sql)).toEqual(await cli.json("query", sql));
});

it("announces a failed run once, whether its file or its execution failed", async () => {
  await cli.songlake("run", cli.write("bad.csv", "colour\nred\n"), "--stack", LAKE);
  cloud.compute.killsTraining = true;
  await cli.songlake("run", cli.write("more.csv", "title,genre,lyrics\nA,pop,la la\n"), "--stack", LAKE);
  await eventually(async () =>
    expect(cloud.compute.invocations.filter((name) => name.endsWith("record-failure"))).toHaveLength(2),
  );
  await Promise.all(cloud.compute.deliveries.map(({ outcome }) => outcome));
  expect(events("Run finished").slice(1)).toMatchObject([
    { source: "bad.csv", status: "failed", published: false },
    { source: "more.csv", status: "failed", published: true },
  ]);
});

it("made no call that the caller's role, or the key's policy, does not allow", () => {
  const callers = callersOf(cloud.resources);
  expect(callers.flatMap(({ name, role }) => refused(role).map((refusal) => `${name}: ${refusal}`))).toEqual([]);
});
