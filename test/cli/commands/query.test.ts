import { once } from "node:events";
import { beforeAll, expect, it } from "vitest";
import { ANALYSES } from "../../../lib/sql/index.ts";
import { testCli } from "../../support/cli.ts";
import { load } from "../load.ts";

const cli = testCli();

beforeAll(async () => {
  await load(cli, "songs.csv", "title,genre,lyrics\n=1+1,pop,la la\nB,pop,na na\nC,rap,yo yo\n");
});

it("prints a table, and nothing else, into a pipe", async () => {
  expect(await cli.songlake("query", "select genre, count(*) as n from songs group by 1 order by 1;")).toEqual({
    status: 0,
    stdout: "genre  n\n-----  -\npop    2\nrap    1\n",
    stderr: "",
  });
});

it("takes SQL that opens with a comment", async () => {
  expect(await cli.json("query", "-- How many?\nselect count(*) as n from songs")).toEqual([{ n: 3 }]);
});

it("runs an analysis by name", async () => {
  expect(await cli.json("query", "--name", "top-artists")).toEqual([]);
  const { stdout } = await cli.songlake("query", "--name", "songs-per-genre", "--format", "csv");
  expect(stdout).toBe("genre,songs,share\npop,2,0.6667\nrap,1,0.3333\n");
});

it("lists the analyses", async () => {
  expect(await cli.json("query", "--list")).toEqual(ANALYSES.map(({ name, description }) => ({ name, description })));
});

it.each([
  [[], "Give exactly one of"],
  [["select 1", "--list"], "Give exactly one of"],
  [["--name", "tempo_histogram"], "Did you mean tempo-histogram?"],
  [["select 1", "--json", "--format", "csv"], "--json cannot be used with --format csv"],
])("refuses %j as wrong usage", async (args, message) => {
  expect(await cli.songlake("query", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

it("fails on a mistake in the SQL, with one JSON value", async () => {
  const { status, stdout } = await cli.songlake("query", "select colour from songs", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout).error).toContain("colour");
});

it("streams a result without end, and stops quietly when the reader leaves", async () => {
  const { child, ended } = cli.start("query", "select * from range(1000000000000)", "--format", "csv");
  const cutShort = expect(ended).rejects.toThrow("Premature close");
  await once(child.stdout, "readable");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  await cutShort;
});

/** With its usual buffer, DuckDB would meet the error before it gave a row. */
const FAILS_LATE =
  "set streaming_buffer_size = '1KB'; select if(range < 20000, 1, error('too far')) as n from range(40000)";

it("closes the JSON when an error follows some rows, and marks it as incomplete", async () => {
  const { status, stdout, stderr } = await cli.songlake("query", FAILS_LATE, "--json");
  const values = JSON.parse(stdout);
  expect([values[0], values.at(-1)]).toEqual([{ n: 1 }, { error: stderr.trimEnd(), incomplete: true }]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("too far")]);
});

it("ends such CSV with an open quote", async () => {
  const { status, stdout } = await cli.songlake("query", FAILS_LATE, "--format", "csv");
  expect([status, stdout.split("\n").slice(-3)]).toEqual([
    1,
    ["1", '"The output is incomplete, because of an error.', ""],
  ]);
});
