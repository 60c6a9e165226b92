import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installFromConda } from "../../../bench/conda.ts";
import { startServer } from "./programs.ts";

const PACKAGES = [
  "python=3.12",
  "moto=5.1.22",
  "flask",
  "flask-cors",
  "cfn-lint",
  "antlr4-python3-runtime",
  "jsonpath-ng",
  "docker-py",
];

/** With moto and cfn-lint. */
export function python() {
  return join(installFromConda("moto", PACKAGES), "bin", "python");
}

export async function startMoto(folder: string, port: number, computeUrl: string) {
  const script = fileURLToPath(new URL("moto_server.py", import.meta.url));
  await startServer({
    name: "moto",
    folder,
    command: [python(), script, String(port), computeUrl],
    env: {
      AWS_ACCESS_KEY_ID: "test",
      AWS_SECRET_ACCESS_KEY: "test",
      AWS_EC2_METADATA_DISABLED: "true",
      AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
      MOTO_PORT: String(port),
      MOTO_IAM_LOAD_MANAGED_POLICIES: "true",
      MOTO_EC2_LOAD_DEFAULT_AMIS: "false",
      PYTHONUNBUFFERED: "1",
    },
    isReady: async () => (await fetch(`http://127.0.0.1:${port}/_resources`)).ok,
  });
}
