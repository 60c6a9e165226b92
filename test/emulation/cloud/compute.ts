import { type ChildProcess, fork, spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, openSync } from "node:fs";
import { mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { GetObjectCommand, S3Client } from "@aws-sdk/client-s3";
import pLimit from "p-limit";
import { fromBufferPromise } from "yauzl";
import { json, type Request } from "../../support/aws/loopback.ts";
import { ofType, type Properties, type Resource, roleName } from "../../support/aws/resources.ts";
import { own } from "./programs.ts";

const RUNTIME = fileURLToPath(new URL("lambda-runtime.mjs", import.meta.url));
/** Enough for steps to race, and few enough for a small machine. */
const INSTANCES_PER_FUNCTION = 3;

export interface Invocation {
  failed: boolean;
  payload: Properties;
}

/**
 * Lambda and Fargate, as processes. Each runs the code that was deployed, outside the checkout, and gets only its
 * template's environment and what AWS would add.
 */
export class Compute {
  /** The events that EventBridge delivered, each with what came of it. */
  readonly deliveries: { function: string; event: Properties; outcome: Promise<Invocation> }[] = [];
  /** The name of the function of each invocation, in order. */
  readonly invocations: string[] = [];
  tasksStarted = 0;
  /** Set to have the training container killed at once, as when it runs out of memory. */
  killsTraining = false;
  private readonly functions = new Map<string, (event: unknown) => Promise<Invocation>>();
  private resources: Resource[] = [];
  private endpoint = "";
  private ownUrl = "";

  constructor(private readonly folder: string) {}

  /** `ownUrl` is where `answer` is served. */
  async load(resources: Resource[], endpoint: string, ownUrl: string) {
    this.ownUrl = ownUrl;
    this.resources = resources;
    this.endpoint = endpoint;
    const roots = new Map<string, string>();
    for (const { properties } of ofType(resources, "Lambda::Function")) {
      const { S3Bucket, S3Key } = properties.Code;
      const root = roots.get(S3Key) ?? (await this.unzip(await this.download("test", S3Bucket, S3Key)));
      roots.set(S3Key, root);
      this.functions.set(properties.FunctionName, this.poolOf(properties, root));
    }
  }

  /** What moto calls, and what a task asks for its credentials. */
  async answer({ url, body }: Request) {
    if (url.startsWith("/credentials/")) {
      const Expiration = new Date(Date.now() + 3_600_000).toISOString();
      return json({ AccessKeyId: roleName(url), SecretAccessKey: "test", Token: "test", Expiration });
    }
    const input = JSON.parse(body.toString());
    if (url === "/run-task") return json(await this.runTask(input));
    const name = input.function.split(":").at(-1);
    const outcome = this.invoke(name, input.event);
    if (url === "/invoke") return json(await outcome);
    this.deliveries.push({ function: name, event: input.event, outcome });
    return json({});
  }

  invoke(name: string, event: unknown) {
    const invoke = this.functions.get(name);
    if (!invoke) throw new Error(`No function ${name} was deployed.`);
    this.invocations.push(name);
    return invoke(event);
  }

  private poolOf({ FunctionName, Handler, Role, Environment, MemorySize, Timeout }: Properties, root: string) {
    const env = {
      ...this.fromAws(Role),
      AWS_REGION: "us-east-1",
      AWS_LAMBDA_FUNCTION_NAME: FunctionName,
      AWS_LAMBDA_FUNCTION_MEMORY_SIZE: MemorySize,
      LAMBDA_TASK_ROOT: root,
      _HANDLER: Handler,
      ...Environment.Variables,
    };
    const log = this.logOf(FunctionName);
    const idle: ChildProcess[] = [];
    const inTurn = pLimit(INSTANCES_PER_FUNCTION);
    return (event: unknown) =>
      inTurn(async () => {
        const child =
          idle.pop() ?? own(fork(RUNTIME, { env, cwd: root, execArgv: [], stdio: ["ignore", log, log, "ipc"] }));
        const outcome = await ask(child, { event, timeoutMs: Timeout * 1000 });
        if (child.connected) idle.push(child);
        return outcome;
      });
  }

  private async runTask({ TaskDefinition, Overrides }: Properties) {
    this.tasksStarted++;
    const task = ofType(this.resources, "ECS::TaskDefinition").find(
      ({ properties }) => properties.Family === TaskDefinition,
    );
    if (!task) throw new Error(`No task definition ${TaskDefinition} was deployed.`);
    const { ContainerDefinitions, TaskRoleArn } = task.properties;
    const main = ContainerDefinitions.find(({ Essential }: Properties) => Essential);
    const fetcher = ContainerDefinitions.find(({ Name }: Properties) => Name === main.DependsOn[0].ContainerName);
    const volume = await mkdtemp(join(this.folder, "volume-"));
    const inVolume = (container: Properties, path: string) =>
      path.replace(container.MountPoints[0].ContainerPath, volume);

    for (const copy of fetcher.Command[0].split(" && ")) {
      const [, bucket, key, path] = /^aws s3 cp \S+ s3:\/\/([^/]+)\/(\S+) (\S+)$/.exec(copy) ?? [];
      await writeFile(inVolume(fetcher, path), await this.download(roleName(TaskRoleArn), bucket, key));
    }
    const override = Overrides.ContainerOverrides.find(({ Name }: Properties) => Name === main.Name);
    const variables = [...main.Environment, ...override.Environment].map(({ Name, Value }) => [Name, Value]);
    // A task has no keys in its environment. On Fargate the same provider is given a path on a link-local address.
    const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, ...fromAws } = this.fromAws(TaskRoleArn);
    const AWS_CONTAINER_CREDENTIALS_FULL_URI = `${this.ownUrl}/credentials/${AWS_ACCESS_KEY_ID}`;
    const env = { ...fromAws, HOME: volume, AWS_CONTAINER_CREDENTIALS_FULL_URI, ...Object.fromEntries(variables) };
    const args = main.Command.slice(1).map((argument: string) => inVolume(main, argument));
    const log = this.logOf(main.Name);
    const child = own(spawn(process.execPath, args, { env, cwd: volume, stdio: ["ignore", log, log] }));
    if (this.killsTraining) child.kill("SIGKILL");
    const [code] = await once(child, "exit");
    const ending =
      code === null
        ? { ExitCode: 137, Reason: "OutOfMemoryError: Container killed due to memory usage" }
        : { ExitCode: code };
    return {
      StoppedReason: "Essential container in task exited",
      Containers: [
        { Name: fetcher.Name, ExitCode: 0 },
        { Name: main.Name, ...ending },
      ],
    };
  }

  private fromAws(roleArn: string) {
    return {
      AWS_ACCESS_KEY_ID: roleName(roleArn),
      AWS_SECRET_ACCESS_KEY: "test",
      AWS_ENDPOINT_URL: this.endpoint,
      AWS_EC2_METADATA_DISABLED: "true",
      // AWS has Node 24, on which the SDK does not warn.
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    };
  }

  private logOf(name: string) {
    return openSync(join(this.folder, `${name}.log`), "a");
  }

  private async download(accessKeyId: string, Bucket: string, Key: string) {
    const credentials = { accessKeyId, secretAccessKey: "test" };
    const s3 = new S3Client({ endpoint: this.endpoint, forcePathStyle: true, credentials });
    const { Body } = await s3.send(new GetObjectCommand({ Bucket, Key }));
    return Buffer.from((await Body?.transformToByteArray()) ?? []);
  }

  private async unzip(bytes: Buffer) {
    const root = await mkdtemp(join(this.folder, "code-"));
    const zip = await fromBufferPromise(bytes);
    for await (const entry of zip.eachEntry()) {
      const path = join(root, entry.fileName);
      await mkdir(dirname(path), { recursive: true });
      await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(path));
    }
    return root;
  }
}

function ask(child: ChildProcess, message: object) {
  return new Promise<Invocation>((resolve) => {
    const exited = () =>
      resolve({ failed: true, payload: { errorType: "Runtime.ExitError", errorMessage: "It exited." } });
    child.once("exit", exited).once("message", (outcome: Invocation) => {
      child.off("exit", exited);
      resolve(outcome);
    });
    child.send(message);
  });
}
