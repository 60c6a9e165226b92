import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { AthenaEngine } from "../../lib/lake/aws/athena-engine.ts";
import { EXPRESSIONS, valuesOf } from "../lake/local/dialect/expressions.ts";
import { freePort, serve } from "../support/aws/loopback.ts";
import { temporaryFolder } from "../support/folders.ts";
import { Athena } from "./cloud/athena.ts";
import { stopPrograms } from "./cloud/programs.ts";
import { startTrino } from "./cloud/trino.ts";

const folder = temporaryFolder();
let server: Awaited<ReturnType<typeof serve>>;
let engine: AthenaEngine;

beforeAll(async () => {
  const port = await freePort();
  const athena = new Athena(`http://127.0.0.1:${port}`);
  athena.workGroups.set("group", "");
  server = await serve((request) => athena.answer(request));
  vi.stubEnv("AWS_ENDPOINT_URL", server.url);
  engine = new AthenaEngine("lake", "group", 120_000);
  await startTrino(folder, port, server.url);
}, 900_000);

afterAll(() => Promise.all([stopPrograms(), server.close()]));

it.concurrent.each(EXPRESSIONS)("Trino gives the value on record for $expression", async ({ expression, values }) => {
  expect(await valuesOf(engine, expression)).toEqual(values);
});
