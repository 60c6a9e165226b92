import { execFile } from "node:child_process";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePort, serve } from "../../support/aws/loopback.ts";
import { ROOT } from "../../support/cli.ts";
import { Athena } from "./athena.ts";
import { Compute } from "./compute.ts";
import { startGateway } from "./gateway.ts";
import { startMoto } from "./moto.ts";
import { stopPrograms } from "./programs.ts";
import { createWhatMotoSkips, deployedResources } from "./resources.ts";
import { startTrino } from "./trino.ts";

const CDK = join(ROOT, "node_modules", "aws-cdk", "bin", "cdk");
/** moto reads a template's URL only if it holds this word, and the qualifier is part of the asset bucket's name. */
const QUALIFIER = "localhost";

export type Cloud = Awaited<ReturnType<typeof deployToEmulator>>;

/** Starts the servers, bootstraps, and deploys this checkout, or `app`, with the CDK's own command. Logs go to `folder`. */
export async function deployToEmulator(folder: string, context: Record<string, string>, app?: string) {
  const compute = new Compute(folder);
  const host = await serve((request) => compute.answer(request));
  const [motoPort, trinoPort] = await Promise.all([freePort(), freePort()]);
  const athena = new Athena(`http://127.0.0.1:${trinoPort}`);
  const gateway = await startGateway(motoPort, athena);
  const env = { AWS_ENDPOINT_URL: gateway.url, AWS_ENDPOINT_URL_S3: gateway.url, AWS_PROFILE: undefined };
  const stop = () => stopPrograms().then(() => Promise.all([host.close(), gateway.close()]));

  async function cdk(cwd: string, ...args: string[]) {
    const settings = Object.entries({ ...context, "@aws-cdk/core:bootstrapQualifier": QUALIFIER });
    const flags = ["--output", join(folder, "cdk.out"), ...settings.flatMap((pair) => ["--context", pair.join("=")])];
    const options = { cwd, env: { ...process.env, ...env, CDK_HOME: join(folder, "cdk-home"), NO_COLOR: "1" } };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [CDK, ...args, ...flags], options);
    return stdout + stderr;
  }

  async function deploy() {
    await startMoto(folder, motoPort, host.url);
    await cdk(folder, "bootstrap", "aws://123456789012/us-east-1", "--qualifier", QUALIFIER);
    // The tests have built the bundles already.
    return cdk(
      ROOT,
      "deploy",
      "--all",
      "--build",
      "",
      "--require-approval",
      "never",
      ...(app ? ["--app", `node --import tsx ${app}`] : []),
    );
  }

  try {
    await mkdir(join(folder, "trino"));
    const [printed] = await Promise.all([deploy(), startTrino(join(folder, "trino"), trinoPort, gateway.url)]);
    const resources = await deployedResources(`http://127.0.0.1:${motoPort}`);
    await createWhatMotoSkips(resources, gateway.url, athena);
    await compute.load(resources, gateway.url, host.url);
    return { env, printed, resources, compute, calls: gateway.calls, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
