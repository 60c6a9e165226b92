import { describe, expect, it } from "vitest";
import { cellReader } from "../../../lib/lake/aws/athena-cells.ts";
import { AthenaEngine } from "../../../lib/lake/aws/athena-engine.ts";
import { withNestedAsJson } from "../../../lib/lake/aws/athena-json-query.ts";
import { queryRecords } from "../../../lib/lake/lake.ts";
import { json, operationOf } from "../../support/aws/loopback.ts";
import { fakeAws, inputOf, scriptedAws } from "../../support/aws/scripted.ts";

const ask = (patienceMs = 60_000) => queryRecords(new AthenaEngine("lake", "group", patienceMs), "SELECT 1");
const started = json({ QueryExecutionId: "q" });
const ended = (Status: object, StatementType = "DML") => json({ QueryExecution: { Status, StatementType } });
const succeeded = ended({ State: "SUCCEEDED" });
const page = (Type: string, values: (string | undefined)[], NextToken?: string) =>
  json({
    NextToken,
    ResultSet: {
      ResultSetMetadata: { ColumnInfo: [{ Name: "word", Type }] },
      Rows: values.map((VarCharValue) => ({ Data: [{ VarCharValue }] })),
    },
  });

describe("results", () => {
  it("have a header on the first page only, and tell null from empty text", async () => {
    await scriptedAws(
      started,
      ended({ State: "QUEUED" }),
      succeeded,
      page("varchar", ["word", ""], "next"),
      page("varchar", ["word", undefined]),
    );
    expect(await ask()).toEqual([{ word: "" }, { word: "word" }, { word: null }]);
  });

  it("have no header for SHOW TABLES", async () => {
    await scriptedAws(started, ended({ State: "SUCCEEDED" }, "UTILITY"), page("string", ["charts"]));
    expect(await ask()).toEqual([{ word: "charts" }]);
  });

  it("are asked for again as JSON when they hold a list", async () => {
    const requests = await scriptedAws(
      ...[started, succeeded, page("array", ["word", "[Tyler, The Creator]"])],
      ...[started, succeeded, page("varchar", ["c0", '["Tyler, The Creator"]'])],
    );
    expect(await ask()).toEqual([{ word: ["Tyler, The Creator"] }]);
    expect(inputOf(requests[3]).QueryString).toContain("json_format");
  });
});

describe("failures", () => {
  it.each([
    ["InputError", "COLUMN_NOT_FOUND", { State: "FAILED", AthenaError: { ErrorCategory: 2 } }],
    ["InputError", "Bytes scanned limit was exceeded", { State: "CANCELLED" }],
    ["Error", "HIVE_S3_THROTTLING", { State: "FAILED", AthenaError: { ErrorCategory: 2, Retryable: true } }],
    ["Error", "GENERIC_INTERNAL_ERROR", { State: "FAILED", AthenaError: { ErrorCategory: 1 } }],
  ])("are an %s for %s", async (name, StateChangeReason, status) => {
    await scriptedAws(started, ended({ ...status, StateChangeReason }));
    await expect(ask()).rejects.toMatchObject({ name, message: expect.stringContaining(StateChangeReason) });
  });

  it("are an InputError for a statement that does not parse", async () => {
    await scriptedAws(json({ __type: "InvalidRequestException", Message: "line 1:1: mismatched input" }, 400));
    await expect(ask()).rejects.toMatchObject({ name: "InputError", message: "line 1:1: mismatched input" });
  });

  it("stop a query that takes too long", async () => {
    const requests = await fakeAws(() =>
      json({ QueryExecutionId: "q", QueryExecution: { Status: { State: "RUNNING" } } }),
    );
    await expect(ask(50)).rejects.toThrow("was stopped");
    expect(requests.map(operationOf).at(-1)).toBe("StopQueryExecution");
  });

  it("stop a query whose signal is aborted", async () => {
    const controller = new AbortController();
    const requests = await fakeAws((request) => {
      if (operationOf(request) === "GetQueryExecution") controller.abort(new Error("enough"));
      return json({ QueryExecutionId: "q", QueryExecution: { Status: { State: "RUNNING" } } });
    });
    const engine = new AthenaEngine("lake", "group", 60_000);
    await expect(engine.query("SELECT 1", controller.signal)).rejects.toThrow("enough");
    expect(requests.map(operationOf)).toEqual(["StartQueryExecution", "GetQueryExecution", "StopQueryExecution"]);
  });
});

it.each([
  ["bigint", "9007199254740992", 2 ** 53],
  ["bigint", "9007199254740993", "9007199254740993"],
  ["bigint", "-9223372036854775808", "-9223372036854775808"],
  ["double", "1.0E-4", 0.0001],
  ["double", "NaN", "NaN"],
  ["decimal", "1.50", 1.5],
  ["boolean", "false", false],
  ["varbinary", "00 ff 1a", "00ff1a"],
  ["varchar", "007", "007"],
  ["date", "1999-12-31", "1999-12-31"],
  ["timestamp", "1999-12-31 23:59:59.250", "1999-12-31 23:59:59.250"],
  ["timestamp", "1999-12-31 23:59:59", "1999-12-31 23:59:59.000"],
  ["timestamp(6)", "1999-12-31 23:59:59.250000", "1999-12-31 23:59:59.250"],
  ["array", '[9007199254740993,1.5E3,"say \\"12\\"",null]', ["9007199254740993", 1500, 'say "12"', null]],
])("reads the %s %s", (type, text, cell) => {
  expect(cellReader(type)(text)).toEqual(cell);
});

it.each([
  ["SELECT a FROM t ORDER BY b; -- LIMIT 3", "SELECT a FROM t ORDER BY b OFFSET 0"],
  ["SELECT a FROM t ORDER BY b limit 3 /* why */ ;", "SELECT a FROM t ORDER BY b limit 3"],
  ["SELECT a FROM t FETCH FIRST 2 ROWS ONLY", "SELECT a FROM t FETCH FIRST 2 ROWS ONLY"],
  ["SELECT a FROM t WHERE b = 'it''s -- limit 3'", "SELECT a FROM t WHERE b = 'it''s -- limit 3' OFFSET 0"],
])("keeps the order of %s", (sql, inner) => {
  expect(withNestedAsJson(sql, ["varchar", "array"])).toBe(
    `SELECT c0, json_format(CAST(c1 AS JSON)) AS c1 FROM (${inner}) AS result (c0, c1)`,
  );
});
