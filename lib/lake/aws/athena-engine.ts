import { setTimeout as sleep } from "node:timers/promises";
import {
  AthenaClient,
  GetQueryExecutionCommand,
  GetQueryResultsCommand,
  type GetQueryResultsCommandOutput,
  type QueryExecution,
  type QueryExecutionStatus,
  StartQueryExecutionCommand,
  StopQueryExecutionCommand,
} from "@aws-sdk/client-athena";
import { InputError, messageOf } from "../../errors.ts";
import type { Cell, QueryEngine, QueryResult } from "../lake.ts";
import { cellReader, isNested } from "./athena-cells.ts";
import { withNestedAsJson } from "./athena-json-query.ts";
import { CLIENT_SETTINGS, explaining } from "./clients.ts";
import { isNamed } from "./errors.ts";

const FIRST_POLL_MS = 100;
const LONGEST_POLL_MS = 2000;
const POLL_GROWTH = 1.5;
const USER_ERROR_CATEGORY = 2;

/** A query that has succeeded, with the first page of its result. */
interface Answer {
  id: string;
  columns: string[];
  types: string[];
  firstPage: GetQueryResultsCommandOutput;
  /** A query's result starts with a row of column names. That of SHOW or DESCRIBE does not. */
  hasHeader: boolean;
}

export class AthenaEngine implements QueryEngine {
  private readonly client = explaining(new AthenaClient(CLIENT_SETTINGS));

  /** A query that takes longer than `patienceMs` is stopped, so that none runs on after its caller is gone. */
  constructor(
    private readonly database: string,
    private readonly workGroup: string,
    private readonly patienceMs: number,
  ) {}

  async query(sql: string, signal?: AbortSignal): Promise<QueryResult> {
    const answer = await this.answer(sql, signal);
    const { columns, types } = answer;
    // Only a result tells the types, so a query with nested columns has to run a second time.
    const readable = types.some(isNested) ? await this.answer(withNestedAsJson(sql, types), signal) : answer;
    return { columns, types, pages: this.pages(readable, types, signal) };
  }

  private async answer(sql: string, signal?: AbortSignal): Promise<Answer> {
    signal?.throwIfAborted();
    const id = await this.start(sql);
    const { StatementType } = await this.finished(id, signal);
    const firstPage = await this.page(id);
    const columns = firstPage.ResultSet?.ResultSetMetadata?.ColumnInfo ?? [];
    return {
      id,
      columns: columns.map(({ Name = "" }) => Name),
      types: columns.map(({ Type = "" }) => Type),
      firstPage,
      hasHeader: StatementType === "DML",
    };
  }

  private async start(sql: string): Promise<string> {
    const request = { QueryString: sql, WorkGroup: this.workGroup, QueryExecutionContext: { Database: this.database } };
    try {
      return (await this.client.send(new StartQueryExecutionCommand(request))).QueryExecutionId ?? "";
    } catch (cause) {
      throw isNamed(cause, "InvalidRequestException") ? new InputError(messageOf(cause), { cause }) : cause;
    }
  }

  private async finished(id: string, signal?: AbortSignal): Promise<QueryExecution> {
    const deadline = Date.now() + this.patienceMs;
    for (let pause = FIRST_POLL_MS; Date.now() < deadline; pause = Math.min(LONGEST_POLL_MS, pause * POLL_GROWTH)) {
      await sleep(pause, undefined, { signal }).catch(() => {});
      if (signal?.aborted) break;
      const { QueryExecution = {} } = await this.client.send(new GetQueryExecutionCommand({ QueryExecutionId: id }));
      const { Status = {} } = QueryExecution;
      if (Status.State === "SUCCEEDED") return QueryExecution;
      if (Status.State === "FAILED" || Status.State === "CANCELLED") throw failureOf(Status);
    }
    await this.client.send(new StopQueryExecutionCommand({ QueryExecutionId: id }));
    signal?.throwIfAborted();
    throw new Error(`Athena's query ${id} was stopped after ${this.patienceMs / 1000} seconds.`);
  }

  private page(id: string, token?: string): Promise<GetQueryResultsCommandOutput> {
    return this.client.send(new GetQueryResultsCommand({ QueryExecutionId: id, NextToken: token }));
  }

  private async *pages(
    { id, firstPage, hasHeader }: Answer,
    types: string[],
    signal?: AbortSignal,
  ): AsyncGenerator<Cell[][]> {
    const readers = types.map(cellReader);
    const cellsOf = ({ ResultSet }: GetQueryResultsCommandOutput, skipped: number): Cell[][] =>
      (ResultSet?.Rows ?? []).slice(skipped).map(({ Data = [] }) =>
        readers.map((read, index) => {
          const text = Data[index]?.VarCharValue;
          return text === undefined ? null : read(text);
        }),
      );
    yield cellsOf(firstPage, hasHeader ? 1 : 0);
    for (let token = firstPage.NextToken; token; ) {
      signal?.throwIfAborted();
      const page = await this.page(id, token);
      yield cellsOf(page, 0);
      token = page.NextToken;
    }
  }
}

/** A query is cancelled by a person or by the workgroup's scan limit, and trying again helps with neither. */
function failureOf({ State, StateChangeReason, AthenaError }: QueryExecutionStatus): Error {
  const reason = StateChangeReason ?? AthenaError?.ErrorMessage ?? "no reason was given";
  if (State === "CANCELLED") return new InputError(`Athena cancelled the query: ${reason}`);
  if (AthenaError?.ErrorCategory === USER_ERROR_CATEGORY && !AthenaError.Retryable) return new InputError(reason);
  return new Error(`Athena failed: ${reason}`);
}
