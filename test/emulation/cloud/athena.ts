import { randomUUID } from "node:crypto";
import pLimit from "p-limit";
import { json, operationOf, type Reply, type Request } from "../../support/aws/loopback.ts";
import { runOnTrino, type TrinoResult } from "./trino.ts";

const PAGE_ROWS = 1000;
const SYSTEM_ERROR = 1;
const USER_ERROR = 2;

/** Athena's API in front of Trino, the engine behind it. Results are pages of text, as Athena gives them. */
export class Athena {
  /** The workgroups that have been deployed, each with where its results go. */
  readonly workGroups = new Map<string, string>();
  private readonly results = new Map<string, TrinoResult>();
  /** The others wait in the queue, which keeps Trino's memory small. */
  private readonly inTurn = pLimit(2);

  constructor(private readonly trinoUrl: string) {}

  answer(request: Request): Reply {
    const input = JSON.parse(request.body.toString());
    switch (operationOf(request)) {
      case "StartQueryExecution":
        return this.start(input.QueryString, input.QueryExecutionContext.Database, input.WorkGroup);
      case "GetQueryExecution":
        return json({ QueryExecution: { StatementType: "DML", Status: this.status(input.QueryExecutionId) } });
      case "GetQueryResults":
        return json(pageOf(this.results.get(input.QueryExecutionId) as TrinoResult, Number(input.NextToken ?? 0)));
      default:
        return invalid(`${operationOf(request)} is not emulated.`);
    }
  }

  private start(sql: string, database: string, workGroup: string) {
    if (!this.workGroups.has(workGroup)) return invalid(`WorkGroup ${workGroup} is not found.`);
    const id = randomUUID();
    // Athena takes a final semicolon, and puts a new table among the workgroup's results.
    const place = `WITH (format = 'PARQUET', external_location = '${this.workGroups.get(workGroup)}tables/${id}')`;
    const statement = sql.replace(/;\s*$/, "").replace(/^(CREATE TABLE \S+) AS /i, `$1 ${place} AS `);
    this.inTurn(() => runOnTrino(this.trinoUrl, statement, database))
      .catch((error) => ({ columns: [], rows: [], error: { message: `${error}`, errorName: "", errorType: "" } }))
      .then((result) => this.results.set(id, result));
    return json({ QueryExecutionId: id });
  }

  private status(id: string) {
    const result = this.results.get(id);
    if (!result) return { State: "RUNNING" };
    if (!result.error) return { State: "SUCCEEDED" };
    const { errorName, errorType, message } = result.error;
    const ErrorCategory = errorType === "USER_ERROR" ? USER_ERROR : SYSTEM_ERROR;
    return { State: "FAILED", StateChangeReason: `${errorName}: ${message}`, AthenaError: { ErrorCategory } };
  }
}

function invalid(Message: string) {
  return json({ __type: "InvalidRequestException", Message }, 400);
}

function pageOf({ columns, rows }: TrinoResult, start: number) {
  const types = columns.map(({ typeSignature }) => typeSignature.rawType.replace("real", "float"));
  const texts = rows.map((row) =>
    row.map((value, index) => (value === null ? undefined : textOf(value, types[index]))),
  );
  const all = [columns.map(({ name }) => name), ...texts];
  const end = start + PAGE_ROWS;
  return {
    NextToken: end < all.length ? String(end) : undefined,
    ResultSet: {
      ResultSetMetadata: { ColumnInfo: columns.map(({ name }, index) => ({ Name: name, Type: types[index] })) },
      Rows: all.slice(start, end).map((row) => ({ Data: row.map((VarCharValue) => ({ VarCharValue })) })),
    },
  };
}

function textOf(value: unknown, type = ""): string {
  if (type === "varbinary") {
    const hex = Buffer.from(String(value), "base64").toString("hex");
    return hex.replace(/..(?=.)/g, "$& ");
  }
  if (Array.isArray(value)) return `[${value.map((item) => textOf(item)).join(", ")}]`;
  if (value === null || typeof value !== "object") return String(value);
  return `{${Object.entries(value).map(([key, item]) => `${key}=${textOf(item)}`)}}`;
}
