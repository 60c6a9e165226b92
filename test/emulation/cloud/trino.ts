import { mkdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { installFromConda } from "../../../bench/conda.ts";
import { startServer } from "./programs.ts";

/** The key with which Trino reads Glue and S3, as Athena does with its caller's. */
export const TRINO_KEY = "trino";

/** A JSON string or number. */
const SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export interface TrinoResult {
  columns: { name: string; typeSignature: { rawType: string } }[];
  /** Numbers are their text, as Trino wrote it. */
  rows: unknown[][];
  error?: { message: string; errorName: string; errorType: string };
}

export async function startTrino(folder: string, port: number, awsUrl: string) {
  const prefix = installFromConda("trino", ["trino-server=434"]);
  const home = join(prefix, "opt", "trino-server");
  const url = `http://127.0.0.1:${port}`;
  await mkdir(join(folder, "etc", "catalog"), { recursive: true });
  await mkdir(join(folder, "plugin"));
  // Loading the other plug-ins would double the time to start.
  await symlink(join(home, "plugin", "hive"), join(folder, "plugin", "hive"));
  await writeProperties(join(folder, "etc", "config.properties"), {
    "node.environment": "test",
    "node.bind-ip": "127.0.0.1",
    "node.internal-address": "127.0.0.1",
    "http-server.http.port": port,
    "http-server.log.enabled": false,
    "discovery.uri": url,
    "plugin.dir": join(folder, "plugin"),
    "web-ui.enabled": false,
    "query.max-history": 10,
    "query.min-expire-age": "30s",
  });
  await writeProperties(join(folder, "etc", "catalog", "awsdatacatalog.properties"), {
    "connector.name": "hive",
    "hive.metastore": "glue",
    "hive.metastore.glue.region": "us-east-1",
    "hive.metastore.glue.endpoint-url": awsUrl,
    "hive.metastore.glue.aws-access-key": TRINO_KEY,
    "hive.metastore.glue.aws-secret-key": "test",
    // moto gives every segment all the partitions.
    "hive.metastore.glue.partitions-segments": 1,
    "hive.s3.endpoint": awsUrl,
    "hive.s3.region": "us-east-1",
    "hive.s3.path-style-access": true,
    "hive.s3.ssl.enabled": false,
    "hive.s3.aws-access-key": TRINO_KEY,
    "hive.s3.aws-secret-key": "test",
    "hive.table-statistics-enabled": false,
    "hive.collect-column-statistics-on-write": false,
    "hive.non-managed-table-writes-enabled": true,
  });
  const flags = ["-Xmx2G", "-XX:+UseG1GC", "-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=256M"];
  const properties = ["-Djdk.attach.allowAttachSelf=true", "-Duser.timezone=UTC", "-Dconfig=etc/config.properties"];
  await startServer({
    name: "trino",
    folder,
    command: [
      join(prefix, "bin", "java"),
      ...flags,
      ...properties,
      "-cp",
      `${home}/lib/*`,
      "io.trino.server.TrinoServer",
    ],
    env: { AWS_EC2_METADATA_DISABLED: "true", LANG: "C.UTF-8" },
    // It answers before it has found that it is its own worker.
    isReady: async () => !(await runOnTrino(url, "SELECT count(*) FROM system.runtime.nodes", "default")).error,
  });
}

function writeProperties(path: string, properties: Record<string, unknown>) {
  const lines = Object.entries(properties).map(([name, value]) => `${name}=${value}\n`);
  return writeFile(path, lines.join(""));
}

export async function runOnTrino(url: string, sql: string, database: string) {
  const headers = { "X-Trino-User": "test", "X-Trino-Catalog": "awsdatacatalog", "X-Trino-Schema": database };
  const result: TrinoResult = { columns: [], rows: [] };
  let response = await fetch(`${url}/v1/statement`, { method: "POST", headers, body: sql });
  for (;;) {
    const text = await response.text();
    const page = JSON.parse(text.replace(SCALAR, (token) => (token.startsWith('"') ? token : `"${token}"`)));
    result.columns = page.columns ?? result.columns;
    result.rows = result.rows.concat(page.data ?? []);
    result.error = page.error;
    if (!page.nextUri) return result;
    response = await fetch(page.nextUri, { headers });
  }
}
