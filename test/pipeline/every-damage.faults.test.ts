import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { CallOptions, LakeClient } from "../../lib/api/types.ts";
import { InputError } from "../../lib/errors.ts";
import { Random } from "../../lib/ml/random.ts";
import { rollBackSource } from "../../lib/pipeline/rollback.ts";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";
import { zipOf } from "../support/zip.ts";

const SONGS = readFileSync(join(ROOT, "samples/songs.csv"), "utf8");
const TEXT = { text: "my dusty truck is on the highway home" };
const NAMES = [...TABLES.map(({ name }) => name).filter((name) => name !== "runs"), "gigs"];
const A_CURE = /songlake (rebuild|train|check)|Run the file again/;

type Command = (client: LakeClient, options: CallOptions) => Promise<unknown>;

/** A model that is trained again has the same figures under a new version. */
const withoutVersions = (rows: object[]) => rows.map((row) => ({ ...row, version: undefined }));

const TABLE_COMMANDS = Object.fromEntries(
  NAMES.map((name): [string, Command] => [
    name,
    async (client) => withoutVersions(await client.query(`select * from ${name}`)),
  ]),
);
/** It gains the same figures once more. */
TABLE_COMMANDS.model_history = (client) =>
  client.query("select distinct * exclude (version, trained_at) from model_history order by all");
const MODEL_COMMANDS: Record<string, Command> = {
  predict: (client) => client.predict(TEXT),
  "similar by words": (client) => client.similar(TEXT),
  "similar by theme": (client) => client.similar(TEXT, { by: "theme" }),
};
const COMMANDS: Record<string, Command> = {
  ...TABLE_COMMANDS,
  ...MODEL_COMMANDS,
  "the table runs": (client) => client.query("select * from runs order by run_id"),
  runs: (client, options) => client.runs(options),
  sources: (client) => client.sources(),
  settings: (client) => client.settings(),
  export: async (client) => readFileSync((await client.export("songs", { out: out("songs.jsonl") })).path, "utf8"),
  report: async (client) => readFileSync((await client.report({ out: out("report.html") })).path, "utf8"),
};

function out(name: string) {
  return join(temporaryFolder(), name);
}

async function originalLake() {
  const lake = testLake();
  const studySettings = { genre: { model: "streamed" }, similar: { sample: 100 } };
  await lake.client.settings({ studySettings, keepDays: 9 });
  await lake.run("songs.csv", SONGS, { rangeBytes: 100_000 });
  await lake.run("gigs.csv", "town,seats\nLeeds,10\n", { table: "gigs" });
  await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A", "B"), "who.csv": "name,country\nAl,Chile\n" }));
  const members = { "a.csv": `${songsCsv("A", "A", "C")}No words,,,,\n`, "who.csv": "name,country\nAl,Chile\n" };
  await lake.runAll("x.zip", await zipOf(members), { studies: ["genre", "similar"] });
  await lake.client.close();
  return lake.folder;
}

/** The files of a lake, grouped by their paths without ids and numbers. */
function filesByKind(folder: string) {
  const kinds = new Map<string, string[]>();
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (!statSync(join(folder, path)).isFile()) continue;
    const kind = path
      .replace(/^landing\/.*\//, "landing/")
      .replace(/summary\/.*/, "summary/")
      .replace(/[0-9a-f]{16}(-\d+)?|-\d{8}T\w+-\w+|\d+/g, "");
    kinds.set(kind, [...(kinds.get(kind) ?? []), path]);
  }
  return kinds;
}

async function answers(client: LakeClient, commands: Record<string, Command>) {
  const entries = [];
  for (const [name, command] of Object.entries(commands)) entries.push([name, await command(client, {})]);
  return Object.fromEntries(entries);
}

it("gives the right answer or a clear error whatever stored file is deleted or cut, and rebuild restores it all", async () => {
  const original = await originalLake();
  const reference = testLake({ folder: original }).client;
  const right = await answers(reference, COMMANDS);
  const restored = await answers(reference, { ...TABLE_COMMANDS, ...MODEL_COMMANDS, settings: COMMANDS.settings });
  const kinds = filesByKind(original);
  expect(kinds.size).toBeGreaterThan(25);
  const random = new Random(15);
  const refused = new Set<string>();

  for (const paths of kinds.values()) {
    for (const damage of ["deleted", "cut"]) {
      const path = paths[random.below(paths.length)];
      const what = `${path} is ${damage}`;
      const folder = join(temporaryFolder(), "lake");
      cpSync(original, folder, { recursive: true });
      const file = join(folder, path);
      if (damage === "deleted") rmSync(file);
      else truncateSync(file, random.below(3) === 0 ? 0 : random.below(statSync(file).size));
      const { client, lake } = testLake({ folder });

      const { problems } = await client.check();
      for (const [name, command] of Object.entries(COMMANDS)) {
        const said: string[] = [];
        const answer = await command(client, {
          onProgress: (event) => "message" in event && said.push(event.message),
        }).catch((error) => {
          expect(error, `${name}, when ${what}`).toBeInstanceOf(InputError);
          said.push(error.message);
        });
        if (said.length === 0) expect(answer, `${name}, when ${what}`).toEqual(right[name]);
        else {
          expect(said[0], `${name}, when ${what}`).toMatch(A_CURE);
          expect(problems, `check, when ${what}`).not.toEqual([]);
          refused.add(name);
        }
      }

      // Nothing can bring back an upload, and its rows then stay as they are.
      const isUploadLost = problems.some(({ problem }) => problem.includes("its upload is missing"));
      expect(isUploadLost && !path.startsWith("landing/")).toBe(false);
      if (isUploadLost) await expect(client.rebuild(), what).rejects.toThrow("Run the file again");
      else await client.rebuild();
      expect(
        await answers(client, { ...TABLE_COMMANDS, ...MODEL_COMMANDS, settings: COMMANDS.settings }),
        what,
      ).toEqual(restored);
      expect((await client.check()).problems, what).toEqual(isUploadLost ? problems : []);
      await rollBackSource(lake, "x.zip");
      expect(await client.query("select title from songs where source like 'x.zip%'"), what).toEqual([
        { title: "A" },
        { title: "B" },
      ]);
      await client.close();
      rmSync(folder, { recursive: true });
    }
  }
  expect([...refused].sort()).toEqual(Object.keys(COMMANDS).sort());
}, 1_200_000);
