import { spawnSync } from "node:child_process";
import { type App, CfnResource, RemovalPolicy, Stack } from "aws-cdk-lib";
import { expect, it } from "vitest";
import { Songlake } from "../../lib/index.ts";
import { CDK_JSON_CONTEXT, newApp } from "../support/aws/synthesis.ts";
import { addTeamLake } from "../support/aws/team-app.ts";
import { python } from "./cloud/moto.ts";

/** The CDK writes dependencies that are implied already, and the CLI needs the outputs that name another stack's buckets. */
const PASSED_OVER = ["W3005", "W6001"];

function lint(add: (app: App) => unknown) {
  const app = newApp(CDK_JSON_CONTEXT);
  add(app);
  const templates = app.synth().stacks.map(({ templateFullPath }) => templateFullPath);
  // conda-forge's launcher of cfn-lint does not start.
  const launch = ["-W", "ignore", "-c", "from cfnlint.runner import main; main()"];
  const args = [...launch, "--ignore-checks", ...PASSED_OVER, "-t", ...templates];
  const { status, stdout, stderr } = spawnSync(python(), args, { encoding: "utf8" });
  return { status, findings: (stdout + stderr).trim() };
}

it.each([
  ["the default lake", (app: App) => new Songlake(app, "Songlake")],
  ["a lake with every prop", (app: App) => addTeamLake(app, Songlake)],
  [
    "a lake that deletes its data",
    (app: App) => new Songlake(new Stack(app), "Lake", { removalPolicy: RemovalPolicy.DESTROY }),
  ],
])("cfn-lint finds nothing in %s", { timeout: 900_000 }, (_, add) => {
  expect(lint(add)).toEqual({ status: 0, findings: "" });
});

it("cfn-lint finds a wrong property", () => {
  const properties = { Colour: "red" };
  const { findings } = lint(
    (app) => new CfnResource(new Stack(app), "Bucket", { type: "AWS::S3::Bucket", properties }),
  );
  expect(findings).toContain("Colour");
});
