// Checks a deployed lake against a laptop's, in the account and region of the environment. See docs/deploying.md.
//
//   smoke.ts               deploys the lake songlake-smoke, checks it, and destroys it with its data
//   smoke.ts --stack NAME  checks a deployed lake that holds nothing but the samples, and leaves them in it
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import pLimit from "p-limit";
import { connectToStack } from "../../lib/lake/aws/index.ts";
import { differences } from "./differences.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OWN_LAKE = "songlake-smoke";
const ODD_KEY = "smoke test/R&B + café.csv";
/** Events start about five minutes after a deploy, and an upload before that is never announced. */
const TRIGGER_ATTEMPTS = 10;
const POLLS_PER_ATTEMPT = 30;
const POLL_MS = 2000;

const { values } = parseArgs({ options: { stack: { type: "string" } } });
const stack = values.stack ?? OWN_LAKE;
const laptop = mkdtempSync(join(tmpdir(), "songlake-smoke-"));

async function songlake(...args: string[]) {
  const command = [join(ROOT, "dist/songlake.js"), ...args, "--json"];
  return JSON.parse((await promisify(execFile)(process.execPath, command, { cwd: ROOT, maxBuffer: 2 ** 28 })).stdout);
}

const onStack = (...args: string[]) => songlake(...args, "--stack", stack);
const onBoth = (...args: string[]) => Promise.all([onStack(...args), songlake(...args, "--lake", laptop)]);

function cdk(...args: string[]) {
  const context = ["--context", `name=${OWN_LAKE}`, "--context", "removalPolicy=destroy"];
  const command = [join(ROOT, "node_modules/aws-cdk/bin/cdk"), ...args, ...context];
  execFileSync(process.execPath, command, { cwd: ROOT, stdio: "inherit" });
}

function assertSame(what: string, [deployed, local]: unknown[]) {
  assert.deepEqual(differences(deployed, local).slice(0, 10), [], `${what}: the stack and the laptop differ`);
  console.log(`ok  ${what}`);
}

async function checkRuns() {
  const outcomes = (await onBoth("run", "samples")).map(({ runs }) =>
    runs.map(({ source, kind, published, rows }: Record<string, unknown>) => ({ source, kind, published, rows })),
  );
  assertSame("the samples' runs", outcomes);
  assertSame("the number of predictions", await onBoth("predict", "--all"));
}

async function checkAnalyses() {
  const analyses: { name: string }[] = await onStack("query", "--list");
  await pLimit(3).map(analyses, async ({ name }) =>
    assertSame(`analysis ${name}`, await onBoth("query", "--name", name)),
  );
}

async function checkModels() {
  const metrics = await onBoth(
    "query",
    "SELECT study, task, model, metric, label, value FROM model_metrics ORDER BY 1, 2, 3, 4, 5",
  );
  assert.notDeepEqual(metrics[0], [], "No model was trained.");
  assertSame("the models' metrics", metrics);
}

async function checkTrigger() {
  const { landing } = await connectToStack(stack);
  for (let attempt = 0; attempt < TRIGGER_ATTEMPTS; attempt++) {
    const body = Readable.from([Buffer.from("name,country\nThe Smoke Signals,Iceland\n")]);
    await landing.put(ODD_KEY, body, { "songlake-studies": "none" });
    for (let poll = 0; poll < POLLS_PER_ATTEMPT; poll++) {
      await sleep(POLL_MS);
      const { runs } = await onStack("runs");
      const run = runs.find(({ source, status }: Record<string, string>) => source === ODD_KEY && status !== "running");
      if (!run) continue;
      assert.equal(run.published, true, run.error);
      await onStack("remove", ODD_KEY);
      return console.log("ok  an upload by another tool starts a run");
    }
  }
  assert.fail("No upload to the landing bucket started a run.");
}

try {
  if (!values.stack) {
    cdk("bootstrap");
    cdk("deploy", "--all", "--require-approval", "never");
  }
  await checkRuns();
  await checkAnalyses();
  await checkModels();
  await checkTrigger();
  // After a failure the lake stays, with its logs.
  if (!values.stack) cdk("destroy", "--all", "--force");
} finally {
  rmSync(laptop, { recursive: true, force: true });
}
