import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Duration, Stack } from "aws-cdk-lib";
import { SubnetType, Vpc } from "aws-cdk-lib/aws-ec2";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { AwsSolutionsChecks } from "cdk-nag";
import { describe, expect, it } from "vitest";
import { Songlake, type SonglakeProps } from "../../lib/index.ts";
import { propsFromContext } from "../../lib/stacks/context.ts";
import { allows, keyAllows, ofType, type Properties, policiesOf } from "../support/aws/resources.ts";
import { CDK_JSON_CONTEXT, newApp, resourcesOf } from "../support/aws/synthesis.ts";
import { addTeamLake } from "../support/aws/team-app.ts";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

const launchOf = (resources: ReturnType<typeof resourcesOf>) =>
  JSON.parse(ofType(resources, "StepFunctions::StateMachine")[0].properties.DefinitionString).States.Train.Parameters;

describe("a lake with a team's network, key and buckets", () => {
  const app = newApp(CDK_JSON_CONTEXT);
  const lake = addTeamLake(app, Songlake);
  const resources = resourcesOf(app);
  const own = resources.filter(({ stack }) => stack !== "team");
  const all = (type: string) => ofType(own, type).map(({ properties }) => properties);
  const key = `arn/${ofType(resources, "KMS::Key")[0].id}`;
  const role = (name: string) =>
    ofType(resources, "IAM::Role").find(({ properties }) => properties.RoleName === name)?.id ?? "";
  const permissionsOf = (policy: Properties): string[] =>
    policy.properties.PolicyDocument.Statement.flatMap(({ Action, Resource }: Properties) =>
      [Action].flat().flatMap((action) => [Resource].flat().map((resource) => `${action} ${resource}`)),
    ).sort();
  const granted = (name: string) =>
    permissionsOf(policiesOf(resources).find(({ properties }) => properties.Roles?.includes(role(name))));

  it("is clean under cdk-nag", () => {
    expect(new AwsSolutionsChecks(app).validateScope(lake).violations).toEqual([]);
  });

  it("trains in the private subnets with no public address, and makes no network", () => {
    expect(launchOf(resources).NetworkConfiguration.AwsvpcConfiguration).toMatchObject({
      AssignPublicIp: "DISABLED",
      Subnets: Array(2).fill(expect.stringContaining("Private")),
    });
    expect(own.filter(({ type }) => type.includes("EC2")).map(({ type }) => type)).toEqual(["AWS::EC2::SecurityGroup"]);
  });

  it("encrypts all that it stores with the key, whose policy lets the services that need it", () => {
    const stores = [
      "S3::Bucket",
      "Athena::WorkGroup",
      "Logs::LogGroup",
      "SQS::Queue",
      "SNS::Topic",
      "StepFunctions::StateMachine",
    ];
    expect(stores.map((type) => all(type).map((properties) => JSON.stringify(properties).includes(key)))).toEqual(
      [2, 2, 1, 1, 1, 1].map((count) => Array(count).fill(true)),
    );
    for (const service of ["logs.us-east-1", "events", "cloudwatch"])
      expect(keyAllows(resources, { Service: `${service}.amazonaws.com` }, "kms:GenerateDataKey")).toBe(true);
  });

  it("listens to the team's landing bucket, and puts the tables in theirs", () => {
    const landing = ofType(resources, "S3::Bucket").find(({ name }) => name === "team-landing");
    expect(landing?.properties.NotificationConfiguration).toEqual({
      EventBridgeConfiguration: { EventBridgeEnabled: true },
    });
    expect(all("Events::Rule")[0].EventPattern.detail.bucket.name).toEqual(["team-landing"]);
    expect(all("Glue::Table")[0].TableInput.StorageDescriptor.Location).toBe("s3://team-cleaned/songs/");
  });

  it("lets a role with grantQuery write nothing but its results", () => {
    const writes = granted("analyst").filter(
      (permission) => !/^\w+:(Get|List|BatchGet|Describe)|^kms/.test(permission),
    );
    const results = "arn:aws:s3:::music-results-123456789012-us-east-1/*";
    const workGroup = "arn:aws:athena:us-east-1:123456789012:workgroup/music";
    expect(writes).toEqual([
      `athena:StartQueryExecution ${workGroup}`,
      `athena:StopQueryExecution ${workGroup}`,
      `s3:AbortMultipartUpload ${results}`,
      `s3:PutObject ${results}`,
    ]);
    expect(
      allows(resources, role("analyst"), { action: "s3:GetObject", resource: "arn:aws:s3:::team-landing/a.csv" }),
    ).toBe(false);
  });

  it("lets a role with grantUpload land files and nothing more", () => {
    const uploads = "arn:aws:s3:::team-landing/*";
    expect(granted("uploader")).toEqual([
      `kms:Decrypt ${key}`,
      `kms:GenerateDataKey ${key}`,
      `s3:AbortMultipartUpload ${uploads}`,
      `s3:PutObject ${uploads}`,
    ]);
  });

  it.each([
    ["SonglakeQueryPolicy", "analyst"],
    ["SonglakeUploadPolicy", "uploader"],
  ])("offers the same as the managed policy %s, within IAM's limit", (output, name) => {
    const { Ref } = app.synth().getStackByName("music").template.Outputs[output].Value;
    const policy = resources.find(({ id }) => id === Ref);
    expect(permissionsOf(policy)).toEqual(granted(name));
    expect(JSON.stringify(policy?.properties.PolicyDocument).length).toBeLessThan(5000);
  });

  it("has an API behind IAM, and a dashboard", () => {
    expect(all("Lambda::Url")).toMatchObject([{ AuthType: "AWS_IAM" }]);
    expect(all("Lambda::Permission").map(({ Principal }) => Principal)).not.toContain("*");
    expect(all("CloudWatch::Dashboard")[0].DashboardBody).toContain('"Songlake","RowsRejected","Lake","music"');
  });
});

it("takes a network, a key and an earlier lake's buckets as text", () => {
  const encryptionKey = "arn:aws:kms:us-east-1:123456789012:key/11111111-2222-3333-4444-555555555555";
  const app = newApp({
    vpc: '{"vpcId":"vpc-0123abcd","subnetIds":["subnet-0123abcd"]}',
    encryptionKey,
    buckets: "old",
  });
  new Songlake(app, "Songlake", propsFromContext(app.node));
  const resources = resourcesOf(app);
  expect(ofType(resources, "S3::Bucket")).toEqual([]);
  expect(ofType(resources, "CloudFormation::CustomResource")[0].properties).toMatchObject({
    Buckets: { landing: "old-landing-123456789012-us-east-1" },
    Keys: [encryptionKey],
  });
  expect(launchOf(resources).NetworkConfiguration.AwsvpcConfiguration.Subnets).toEqual(["subnet-0123abcd"]);
  expect(JSON.stringify(app.synth().getStackByName("songlake").messages)).toContain(
    "Its policy must let CloudWatch Logs",
  );
});

it.each<[string, (stack: Stack) => SonglakeProps]>([
  ["Team/B does not keep versions", (stack) => ({ buckets: { landing: new Bucket(stack, "B") } })],
  [
    "Team/B has a lifecycle rule that expires or archives every object",
    (stack) => ({
      buckets: { models: new Bucket(stack, "B", { lifecycleRules: [{ expiration: Duration.days(9) }] }) },
    }),
  ],
  ["Each purpose needs a bucket of its own", () => ({ buckets: { landing: "same", cleaned: "same" } })],
  ["its buckets", () => ({ buckets: { raw: "theirs" } as never })],
  ["Give the key's own ARN", () => ({ encryptionKey: "alias/music" })],
  [
    "It has no private subnet",
    (stack) => ({ vpc: new Vpc(stack, "V", { subnetConfiguration: [{ name: "a", subnetType: SubnetType.PUBLIC }] }) }),
  ],
])("refuses with: %s", (reason, propsIn) => {
  const stack = new Stack(newApp(), "Team");
  expect(() => new Songlake(stack, "Lake", propsIn(stack))).toThrow(reason);
});

it("says which lake the CDK is about to delete, and the docs name it in every such command", async () => {
  const env = { ...process.env, CDK_OUTDIR: temporaryFolder(), CDK_CONTEXT_JSON: '{"removalPolicy":"destroy"}' };
  const { stderr } = await promisify(execFile)(process.execPath, ["dist/app.js"], { cwd: ROOT, env });
  expect(stderr).toMatch(/the lake "songlake".*will delete its data.*-c name=NAME/);
  const commands = readFileSync(join(ROOT, "docs/deploying.md"), "utf8").match(
    /npx cdk (destroy|[^`\n]*=destroy)[^`\n]*/g,
  );
  expect(commands?.filter((command) => !command.includes("-c name="))).toEqual([]);
});
