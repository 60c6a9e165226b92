import { describe, expect, it } from "vitest";
import type { Properties } from "../support/aws/resources.ts";
import { changedValues, exportedBy, lostResources, missingKeys, offeredBy } from "./compare.ts";

describe("changedValues", () => {
  const released = [{ label: "pop", probabilities: { pop: 0.75 }, year: null }];

  it("allows further keys, and rounding", () => {
    const today = [{ label: "pop", probabilities: { pop: 0.7500000001, rap: 0.25 }, year: null, more: 1 }];
    expect(changedValues(released, today)).toEqual([]);
  });

  it.each([
    [{ label: "rap" }, '$.0.label was "pop" and is "rap"'],
    [{ probabilities: { pop: 0.7501 } }, "$.0.probabilities.pop was 0.75 and is 0.7501"],
    [{ probabilities: { pop: "0.75" } }, '$.0.probabilities.pop was 0.75 and is "0.75"'],
    [{ probabilities: {} }, "$.0.probabilities.pop was 0.75 and is undefined"],
    [{ probabilities: null }, '$.0.probabilities was {"pop":0.75} and is null'],
    [{ year: undefined }, "$.0.year was null and is undefined"],
  ])("finds %j", (change, message) => {
    expect(changedValues(released, [{ ...released[0], ...change }])).toEqual([message]);
  });

  it("finds a row that is lost or doubled", () => {
    expect(changedValues(released, [])).toEqual(["$ had 1 items and has 0"]);
    expect(changedValues(released, [...released, ...released])).toEqual(["$ had 1 items and has 2"]);
  });

  it("holds a number to its tolerance, on both sides", () => {
    expect(changedValues([0.8, 0.8, 0.8, 0.8], [0.804, 0.796, 0.806, 0.794], 0.005)).toEqual([
      "$.2 was 0.8 and is 0.806",
      "$.3 was 0.8 and is 0.794",
    ]);
  });
});

describe("missingKeys", () => {
  const released = { runs: [{ rows: { kept: 1 } }, { error: "why", kind: null }] };

  it("allows other values, further keys, and a value where there was null", () => {
    expect(missingKeys(released, { runs: [{ rows: { kept: 2, read: 3 }, error: "", kind: "songs" }] })).toEqual([]);
  });

  it("finds a key that is gone, however deep, and in whichever item it was", () => {
    expect(missingKeys(released, { runs: [{ rows: {}, error: "why" }] })).toEqual([
      "$.runs[].rows.kept",
      "$.runs[].rows.kept: number",
      "$.runs[].kind",
    ]);
  });

  it("finds a key of another type", () => {
    expect(missingKeys({ rows: 1 }, { rows: "1" })).toEqual(["$.rows: number"]);
  });
});

describe("lostResources", () => {
  const resources = () => ({
    Landing: { Type: "AWS::S3::Bucket", DeletionPolicy: "Retain", Properties: { BucketName: { "Fn::Sub": "a" } } },
    Database: { Type: "AWS::Glue::Database", Properties: { CatalogId: "1", DatabaseInput: { Name: "lake" } } },
    Songs: {
      Type: "AWS::Glue::Table",
      Properties: {
        DatabaseName: "lake",
        TableInput: {
          Name: "songs",
          PartitionKeys: [{ Name: "part", Type: "string" }],
          StorageDescriptor: {
            Location: "s3://a/songs/",
            Columns: [
              { Name: "title", Type: "string" },
              { Name: "year", Type: "int" },
            ],
          },
        },
      },
    },
    Clean: { Type: "AWS::Lambda::Function" },
  });

  function lostBy(change: (resources: Properties, table: Properties, storage: Properties) => unknown) {
    const today = resources();
    const table = today.Songs.Properties.TableInput;
    change(today, table, table.StorageDescriptor);
    return lostResources({ data: { Resources: resources() } }, { data: { Resources: today } });
  }

  it("allows an appended column, a new comment, and the removal of what holds no state", () => {
    expect(
      lostBy((today, _, { Columns }) => {
        Columns.push({ Name: "extra", Type: "string" });
        Columns[0].Comment = "The title.";
        delete today.Clean;
      }),
    ).toEqual([]);
  });

  it.each<[string, Parameters<typeof lostBy>[0]]>([
    ["Landing: removed", (today) => delete today.Landing],
    ["Landing: DeletionPolicy changed", ({ Landing }) => delete Landing.DeletionPolicy],
    ["Landing: Properties.BucketName changed", ({ Landing }) => delete Landing.Properties.BucketName["Fn::Sub"]],
    ["Database: Properties.CatalogId changed", ({ Database }) => Object.assign(Database.Properties, { CatalogId: 2 })],
    ["Database: Properties.DatabaseInput.Name changed", ({ Database }) => delete Database.Properties.DatabaseInput],
    ["Songs: Properties.DatabaseName changed", ({ Songs }) => Object.assign(Songs.Properties, { DatabaseName: "b" })],
    ["Songs: Properties.TableInput.Name changed", (_, table) => Object.assign(table, { Name: "tunes" })],
    ["Songs: Properties.TableInput.PartitionKeys changed", (_, table) => table.PartitionKeys.pop()],
    ["Songs: Properties.TableInput.StorageDescriptor.Location changed", (_, __, storage) => delete storage.Location],
    ["Songs: column year int is not in its place", (_, __, { Columns }) => Columns.pop()],
    ["Songs: column year int is not in its place", (_, __, { Columns }) => Columns.splice(1, 0, { Name: "new" })],
    ["Songs: column year int is not in its place", (_, __, { Columns }) => Object.assign(Columns[1], { Type: "date" })],
  ])("finds %s", (harm, change) => {
    expect(lostBy(change)).toEqual([`data/${harm}`]);
  });

  it("counts what moves to another stack as removed", () => {
    expect(lostResources({ data: { Resources: resources() } }, { other: { Resources: resources() } })).toEqual([
      "data/Landing: removed",
      "data/Database: removed",
      "data/Songs: removed",
    ]);
  });
});

it("reads the commands, flags and choices of a help page whose lines wrap", () => {
  const help = `Usage: songlake [options] [command]

Options:
  -V, --version     output the version number
  --by <measure>    how to compare, with
                    --text or without (choices: "words",
                    "theme", default: "words")

Commands:
  run [options] <files...>  load files, then
                            train
  runs [id]                 list runs
  help [command]            display help for command

Environment:
  TOKEN  a secret
`;
  expect(offeredBy(help)).toEqual({
    commands: ["run", "runs"],
    flags: ["--version", "-V", "--by VALUE", '--by "words"', '--by "theme"'],
  });
});

it("reads the names that a file of declarations exports", () => {
  const declarations = `import type { Hidden } from "./hidden.ts";
export type { Props } from "./props.ts";
export { Lake, type Row, inner as outer } from "./lake.ts";
export declare function open(options: { folder: string }): Lake;
export interface Options {
    folder: string;
}`;
  expect(exportedBy(declarations)).toEqual(["Props", "Lake", "Row", "outer", "open", "Options"]);
});
