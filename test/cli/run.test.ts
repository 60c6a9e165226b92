import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { planKey } from "../../lib/pipeline/scratch.ts";
import { testCli } from "../support/cli.ts";
import { songsCsv } from "../support/songs-csv.ts";
import { load } from "./load.ts";

const LOAD = ["run", "--studies", "none"];

const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);

describe("run", () => {
  it("loads a folder under its files' paths, and passes over what is not data", async () => {
    const { write, songlake, json } = testCli();
    write("in/a.csv", songsCsv("A"));
    write("in/más/b.csv", songsCsv("B"));
    write("in/README.md", "# Notes");
    write("in/.DS_Store", "\0");
    const { stdout, stderr, status } = await songlake(...LOAD, "in", "--json");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^in.README\.md: passed over[^\n]*\n$/);
    const { runs } = JSON.parse(stdout);
    expect(runs).toMatchObject([
      { source: "a.csv", kind: "songs", status: "succeeded", published: true, ranges: 1, rows: { read: 1, kept: 1 } },
      { source: "más/b.csv", status: "succeeded" },
    ]);
    const [shown] = (await json("runs", runs[0].id.slice(0, 8))).runs;
    expect(shown).toMatchObject(runs[0]);
    expect(shown.usage.clean.tasks).toBe(1);
    expect(shown.estimate.dollars).toBeGreaterThan(0);
  });

  it("names the file in each warning", async () => {
    const { write, songlake } = testCli();
    const files = [write("a.csv", songsCsv("A")), write("b.csv", `My songs\n${songsCsv("B")}`)];
    const { stderr } = await songlake(...LOAD, ...files);
    expect(stderr).toBe("b.csv: The header is not the first line: 1 above it went unread.\n");
  });

  it("says how many rows it replaced, and removes a source", async () => {
    const cli = testCli();
    const { write, songlake, json } = cli;
    await load(cli, "a.csv", songsCsv("A", "B"));
    expect((await songlake(...LOAD, write("b.csv", songsCsv("C")), "--as", "a.csv")).stdout).toContain(
      "replaced the 2 rows",
    );
    expect(await json("remove", "a.csv")).toMatchObject({ source: "a.csv" });
    expect(await json("query", "select count(*) as n from songs")).toEqual([{ n: 0 }]);
  });

  it("gives the same tables at any range size and number of workers", async () => {
    const { write, json } = testCli();
    const file = write("a.csv", songsCsv(...numbered("T", 40), "T3", "T17"));
    const tables = [];
    for (const [lake, ...flags] of [
      ["one", "--workers", "1"],
      ["[many]", "--workers", "3", "--range-bytes", "150"],
    ]) {
      await json(...LOAD, file, "--lake", lake, ...flags);
      tables.push(
        await Promise.all(
          ["songs", "song_features"].map((table) => json("query", `select * from ${table}`, "--lake", lake)),
        ),
      );
    }
    expect(tables[0][0]).toHaveLength(40);
    expect(tables[1]).toEqual(tables[0]);
  });

  it("is safe beside another run, of the same name too", async () => {
    const { write, json } = testCli();
    const files = [
      write("a.csv", songsCsv("A")),
      write("b.csv", songsCsv("B")),
      write("other/b.csv", songsCsv("C", "D")),
    ];
    await Promise.all(files.map((file) => json(...LOAD, file)));
    const titles = (await json("query", "select title from songs")).map(({ title }: { title: string }) => title);
    expect([
      ["A", "B"],
      ["A", "C", "D"],
    ]).toContainEqual(titles);
  });

  it("leaves the old rows or the new ones when it is killed, and the next run works", async () => {
    const cli = testCli();
    const { write, start, json, folder } = cli;
    await load(cli, "a.csv", songsCsv("Old"));
    write("a.csv", songsCsv(...numbered("New", 200)));
    const { child, ended } = start(...LOAD, "a.csv", "--range-bytes", "100");
    const isCleaning = async () => {
      const { runs } = await json("runs");
      const isPlanned = existsSync(join(folder, "lake/cleaned", planKey(runs[0].id)));
      return runs.length === 2 && (isPlanned || runs[0].status !== "running");
    };
    while (!(await isCleaning())) await sleep(5);
    child.kill("SIGKILL");
    await ended;
    const counts = "select (select count(*) from songs) as songs, (select count(*) from song_features) as features";
    expect([[{ songs: 1, features: 1 }], [{ songs: 200, features: 200 }]]).toContainEqual(await json("query", counts));
    expect((await json("runs")).runs.map(({ status }: { status: string }) => status)).not.toContain("running");
    await json(...LOAD, "a.csv");
    expect(await json("query", counts)).toEqual([{ songs: 200, features: 200 }]);
  });
});

describe("a mistake", () => {
  it.each([
    [["run", "nowhere.csv"], 1, "nowhere.csv: there is no such file or folder."],
    [["run", "a.csv", "copy/a.csv"], 2, "--as"],
    [["run", "a.csv", "--range-bytes", "0"], 2, "whole number from 1"],
    [["run", "a.csv", "--studies", "mood"], 2, 'no study "mood"'],
    [["run", "a.csv", "--stack", "s", "--lake", "l"], 2, "cannot be used with"],
    [["retry", "0123"], 1, 'no run "0123"'],
    [["remove", "\u001b[31m.csv"], 1, 'no source "\\u001b[31m.csv"'],
    [["train", "genre", "--set", "fold=5"], 2, /no setting "fold"[\s\S]*folds/],
    [["dance"], 2, "unknown command"],
  ])("%j ends with status %i, its cause, and nothing landed", async (args, expectedStatus, cause) => {
    const { write, songlake, folder } = testCli();
    write("a.csv", songsCsv("A"));
    write("copy/a.csv", songsCsv("B"));
    const { stdout, stderr, status } = await songlake("--json", ...args);
    expect(status).toBe(expectedStatus);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(JSON.parse(stdout)).toHaveProperty("error");
    expect(existsSync(join(folder, "lake"))).toBe(false);
  });

  it("of giving no command is named in the JSON", async () => {
    const { stdout, status } = await testCli().songlake("--json");
    expect([status, JSON.parse(stdout)]).toEqual([2, { error: "Give a command. To list them: songlake --help" }]);
  });
});
