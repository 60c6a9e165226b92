import type { Lake } from "../lake.ts";
import { type Deployment, readDeployment, settingsOf } from "./deployment.ts";
import { createS3Client } from "./s3.ts";
import { S3Landing } from "./s3-landing.ts";
import { S3Store } from "./s3-store.ts";

const MINUTE_MS = 60_000;
/** Well inside a function's 15 minutes. */
const STEP_PATIENCE_MS = 12 * MINUTE_MS;
/** Athena's own limit, unless the account has had it raised. */
const USER_PATIENCE_MS = 30 * MINUTE_MS;

/** The lake of the function or the task that this process is. */
export function lakeFromEnvironment(): Lake {
  const whenMissing = (name: string): Error => new Error(`${name} is not set. The stack sets it for what it deploys.`);
  const deployment = readDeployment(process.env, "variable", whenMissing);
  const events = once(async () => new (await import("./events.ts")).Events(deployment));
  return {
    ...lakeOf(deployment, STEP_PATIENCE_MS),
    announce: async (event, runs) => (await events()).announce(event, runs),
  };
}

export async function connectToStack(name: string): Promise<Lake> {
  // The SDK's notice about future Node versions is addressed to whoever bundles it, not to the command's user.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const { findDeployment } = await import("./find-stack.ts");
  return lakeOf(await findDeployment(name), USER_PATIENCE_MS);
}

/** Most steps need S3 alone, so each other service's client loads when it is first used. */
function lakeOf(deployment: Deployment, patienceMs: number): Lake {
  const { database, stateMachine } = deployment;
  const s3 = createS3Client();
  const glue = once(async () => new (await import("./glue-catalog.ts")).GlueCatalog(database, deployment));
  const buckets = {
    cleaned: new S3Store(s3, deployment.cleaned),
    trusted: new S3Store(s3, deployment.trusted),
    models: new S3Store(s3, deployment.models),
  };
  const athena = once(
    async () =>
      new (await import("./athena-statements.ts")).AthenaStatements(deployment, buckets.trusted, glue, patienceMs),
  );
  const machine = once(async () => new (await import("./state-machine.ts")).StateMachine(stateMachine));
  return {
    landing: new S3Landing(s3, deployment.landing),
    buckets,
    catalog: {
      setPartitions: async (table, partitions) => (await glue()).setPartitions(table, partitions),
      restore: async (table) => (await glue()).restore(table),
      ownTables: {
        set: async (tables) => (await glue()).ownTables.set(tables),
        isTaken: async (name) => (await glue()).ownTables.isTaken(name),
      },
    },
    sql: { query: async (sql, signal, options) => (await athena()).query(sql, signal, options) },
    executions: {
      start: async (name, input) => (await machine()).start(name, input),
      status: async (name) => (await machine()).status(name),
    },
    settings: async () => settingsOf(deployment),
  };
}

function once<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= create();
    return value;
  };
}
