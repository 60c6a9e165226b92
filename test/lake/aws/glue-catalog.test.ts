import { describe, expect, it } from "vitest";
import { charts } from "../../../lib/datasets/charts.ts";
import { GlueCatalog } from "../../../lib/lake/aws/glue-catalog.ts";
import { digest } from "../../../lib/lake/manifest.ts";
import { ownTable } from "../../../lib/lake/own-tables.ts";
import type { Table } from "../../../lib/lake/table.ts";
import { json, operationOf } from "../../support/aws/loopback.ts";
import { fakeAws, inputOf, scriptedAws } from "../../support/aws/scripted.ts";

const catalog = () => new GlueCatalog("lake", { cleaned: "c", trusted: "t", models: "m" });
const stored = (key: string, run: string) => ({
  Values: [key],
  StorageDescriptor: { Location: `s3://c/charts/${run}/` },
});
const wanted = (key: string, run: string) => ({ key, folder: `charts/${run}/` });
const refusal = (ErrorCode: string) => json({ Errors: [{ ErrorDetail: { ErrorCode, ErrorMessage: "No." } }] });

it("creates, moves and deletes only the partitions that differ", async () => {
  const requests = await scriptedAws(
    json({ Partitions: [stored("same", "1"), stored("moved", "2")], NextToken: "more" }),
    json({ Partitions: [stored("gone", "3")] }),
    json({}),
    json({}),
    json({}),
  );
  await catalog().setPartitions(charts, [wanted("same", "1"), wanted("moved", "4"), wanted("new", "5")]);
  expect(requests.slice(2).map(inputOf)).toMatchObject([
    { PartitionInputList: [stored("new", "5")] },
    { Entries: [{ PartitionValueList: ["moved"], PartitionInput: stored("moved", "4") }] },
    { PartitionsToDelete: [{ Values: ["gone"] }] },
  ]);
});

it("deletes no more at once than Glue takes", async () => {
  const Partitions = Array.from({ length: 60 }, (_, index) => stored(`${index}`, "1"));
  const requests = await fakeAws(() => json({ Partitions }));
  await catalog().setPartitions(charts, []);
  expect(requests.slice(1).map((request) => inputOf(request).PartitionsToDelete.length)).toEqual([25, 25, 10]);
});

it("moves a partition that another writer created first", async () => {
  const requests = await scriptedAws(
    json({}),
    refusal("AlreadyExistsException"),
    json({ Partitions: [stored("a", "older")] }),
    json({}),
  );
  await catalog().setPartitions(charts, [wanted("a", "newer")]);
  expect(operationOf(requests[3])).toBe("BatchUpdatePartition");
});

it("fails on a refusal inside a batch", async () => {
  await scriptedAws(json({}), refusal("AccessDeniedException"));
  await expect(catalog().setPartitions(charts, [wanted("a", "1")])).rejects.toThrow(
    "Glue refused a partition of charts: AccessDeniedException: No.",
  );
});

it("puts back a table that was dropped, and its database", async () => {
  const missing = json({ __type: "EntityNotFoundException" }, 400);
  const requests = await scriptedAws(missing, missing, missing, json({}), json({}), json({}));
  await catalog().setPartitions(charts, [wanted("a", "1")]);
  expect(requests.slice(3).map(inputOf)).toMatchObject([
    { DatabaseInput: { Name: "lake" } },
    { TableInput: { Name: "charts", StorageDescriptor: { Location: "s3://c/charts/" } } },
    { PartitionInputList: [stored("a", "1")] },
  ]);
});

describe("own tables", () => {
  const own = (name: string, ...names: string[]) =>
    ownTable({ name, columns: names.map((column, place) => ({ name: column, type: "bigint", place })) });
  const listed = (table: Table) => ({ Name: table.name, Parameters: { songlake_columns: digest(table.columns) } });

  it("are made, changed and deleted, and no other table is touched", async () => {
    const TableList = [
      { Name: "songs" },
      { Name: "mine" },
      ...[own("same", "a"), own("wider", "a"), own("gone")].map(listed),
    ];
    const requests = await fakeAws(() => json({ TableList }));
    await catalog().ownTables.set([own("same", "a"), own("wider", "a", "b"), own("fresh", "a")]);
    const changes = requests
      .slice(1)
      .map((request) => [operationOf(request), inputOf(request).TableInput?.Name ?? inputOf(request).Name]);
    expect(changes).toEqual([
      ["UpdateTable", "wider"],
      ["CreateTable", "fresh"],
      ["DeleteTable", "gone"],
    ]);
    expect(await Promise.all(["mine", "same", "free"].map(catalog().ownTables.isTaken))).toEqual([true, false, false]);
    await expect(catalog().ownTables.set([own("mine")])).rejects.toThrow("a table mine that Songlake did not make");
  });

  it("give their partitions the new columns", async () => {
    const [before, after] = [own("gigs", "a"), own("gigs", "a", "b")];
    const Partitions = [
      { Values: ["k"], StorageDescriptor: { Location: "s3://c/own_tables/1/" }, Parameters: listed(before).Parameters },
    ];
    const requests = await fakeAws(() => json({ Partitions }));
    for (const table of [before, after]) await catalog().setPartitions(table, [{ key: "k", folder: "own_tables/1/" }]);
    expect(requests.map(operationOf)).toEqual(["GetPartitions", "GetPartitions", "BatchUpdatePartition"]);
  });
});
