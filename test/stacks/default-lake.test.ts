import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Stack } from "aws-cdk-lib";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { AwsSolutionsChecks } from "cdk-nag";
import { describe, expect, it } from "vitest";
import { Songlake } from "../../lib/index.ts";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { ANALYSES } from "../../lib/sql/index.ts";
import { allows, ofType, type Properties, policiesOf, roleName } from "../support/aws/resources.ts";
import { CDK_JSON_CONTEXT, newApp, resourcesOf } from "../support/aws/synthesis.ts";
import { ROOT } from "../support/cli.ts";

const app = newApp(CDK_JSON_CONTEXT);
new Songlake(app, "Songlake");
const resources = resourcesOf(app);

const all = (type: string) => ofType(resources, type).map(({ properties }) => properties);
const one = (type: string): Properties => all(type)[0];
const bucket = (purpose: string) => `songlake-${purpose}-123456789012-us-east-1`;
const inBucket = (purpose: string, key?: string) => `arn:aws:s3:::${bucket(purpose)}${key ? `/${key}` : ""}`;
const lambda = (name: string) =>
  all("Lambda::Function").find(({ FunctionName }) => FunctionName === `songlake-${name}`);
const roleOf = (name: string) =>
  roleName(name === "train" ? one("ECS::TaskDefinition").TaskRoleArn : lambda(name).Role);
const may = (name: string, action: string, resource: string) => allows(resources, roleOf(name), { action, resource });
const training = () => JSON.parse(one("StepFunctions::StateMachine").DefinitionString).States.Train.Parameters;

it("breaks no rule of cdk-nag's AwsSolutions pack without a reason", () => {
  expect(new AwsSolutionsChecks(app).validateScope(app).violations).toEqual([]);
  const careless = newApp();
  new Bucket(new Stack(careless, "Careless"), "Bucket");
  expect(new AwsSolutionsChecks(careless).validateScope(careless).violations).not.toEqual([]);
});

describe("state", () => {
  it("is in a stack of its own, and outlives a destroy, as does only the workgroup with the users' saved queries", () => {
    const types = (wanted: typeof resources) => [...new Set(wanted.map(({ type }) => type))].sort();
    const state = ["AWS::Glue::Database", "AWS::Glue::Table", "AWS::S3::Bucket", "AWS::S3::BucketPolicy"];
    expect(types(resources.filter(({ stack }) => stack === "songlake-data"))).toEqual(state);
    expect(resources.filter(({ retained }) => retained)).toEqual(
      resources.filter(
        ({ type, properties }) =>
          state.includes(type) || (type.endsWith("WorkGroup") && properties.Name === "songlake"),
      ),
    );
  });

  it("is named by the compute stack, which imports nothing and is deployed after it", () => {
    const { template, dependencies } = app.synth().getStackByName("songlake");
    expect(JSON.stringify(template)).not.toContain("Fn::ImportValue");
    expect(dependencies).toContain(app.synth().getStackByName("songlake-data"));
  });

  it("is private, encrypted and reached only over TLS", () => {
    expect(all("S3::Bucket")).toHaveLength(5);
    for (const { BucketName, BucketEncryption, PublicAccessBlockConfiguration } of all("S3::Bucket")) {
      expect(Object.values(PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
      expect(JSON.stringify(BucketEncryption)).toContain("AES256");
      expect(
        all("S3::BucketPolicy").find(({ Bucket }) => Bucket === BucketName).PolicyDocument.Statement,
      ).toMatchObject([{ Effect: "Deny", Condition: { Bool: { "aws:SecureTransport": "false" } } }]);
    }
  });

  it("expires only working files, query results and what was deleted from a zone, and no version of an upload", () => {
    const expiring = all("S3::Bucket").flatMap(({ BucketName, LifecycleConfiguration }) =>
      LifecycleConfiguration.Rules.filter(
        (rule: Properties) => rule.ExpirationInDays || rule.NoncurrentVersionExpiration,
      ).map((rule: Properties) => [
        BucketName,
        rule.Prefix,
        rule.ExpirationInDays,
        rule.NoncurrentVersionExpiration?.NoncurrentDays,
      ]),
    );
    expect(expiring).toEqual([
      [bucket("cleaned"), undefined, undefined, 3],
      [bucket("cleaned"), "_scratch/", 14, 1],
      [bucket("trusted"), undefined, undefined, 3],
      [bucket("models"), undefined, undefined, 3],
      // Not "tables/", where a table that is made in the console lies.
      ...[..."0123456789abcdef", "Unsaved/"].map((prefix) => [bucket("results"), prefix, 7, undefined]),
    ]);
    const versioned = all("S3::Bucket").filter(
      (properties) => properties.VersioningConfiguration?.Status === "Enabled",
    );
    expect(versioned.map(({ BucketName }) => BucketName)).toEqual(
      ["landing", "cleaned", "trusted", "models"].map(bucket),
    );
  });
});

describe("the catalog", () => {
  it("has every table, with names and comments that Glue takes and a folder that Athena does not skip", () => {
    const tables = all("Glue::Table").map(({ TableInput }) => TableInput);
    expect(tables.map(({ Name }) => Name)).toEqual(TABLES.map(({ name }) => name));
    for (const { Name, StorageDescriptor, PartitionKeys } of tables) {
      expect(StorageDescriptor.Location).toMatch(new RegExp(`^s3://[\\w-]+/(?=[a-z])${Name}/$`));
      const columns: Properties[] = [...StorageDescriptor.Columns, ...PartitionKeys];
      expect(new Set(columns.map(({ Name }) => Name)).size).toBe(columns.length);
      for (const column of columns) {
        expect(column).toMatchObject({
          Name: expect.stringMatching(/^[a-z][a-z0-9_]*$/),
          Comment: expect.stringMatching(/^.{1,255}$/),
        });
      }
    }
  });

  it("has workgroups that limit scans and can be destroyed: one with every analysis, and one whose tables stay", () => {
    const workGroup = (Name: string, OutputLocation: string) => ({
      Name,
      RecursiveDeleteOption: true,
      WorkGroupConfiguration: {
        EnforceWorkGroupConfiguration: true,
        BytesScannedCutoffPerQuery: 100 * 2 ** 30,
        ResultConfiguration: { OutputLocation },
      },
    });
    expect(all("Athena::WorkGroup")).toMatchObject([
      workGroup("songlake", `s3://${bucket("results")}/`),
      workGroup("songlake_tables", `s3://${bucket("trusted")}/saved/`),
    ]);
    expect(all("Athena::NamedQuery")).toMatchObject(
      ANALYSES.map(({ name, sql }) => ({ Name: name, QueryString: sql, Database: "songlake", WorkGroup: "songlake" })),
    );
  });
});

describe("compute", () => {
  it("fits a new account, and has nothing that is billed by the hour", () => {
    for (const { MemorySize, ReservedConcurrentExecutions } of all("Lambda::Function")) {
      expect(MemorySize).toBeLessThanOrEqual(3008);
      expect(ReservedConcurrentExecutions).toBeUndefined();
    }
    expect(one("ECS::TaskDefinition")).toMatchObject({ Cpu: "2048", Memory: "8192" });
    expect(all("EC2::VPCEndpoint")).toMatchObject([{ VpcEndpointType: "Gateway" }]);
    expect(resources.filter(({ type }) => /NatGateway|EIP|Custom|CapacityProvider/.test(type))).toEqual([]);
    expect(all("Logs::LogGroup")).toMatchObject([{ RetentionInDays: 30 }]);
  });

  it("trains from public images, once the bundle is fetched, with a public address and no way in", () => {
    expect(one("ECS::TaskDefinition").ContainerDefinitions).toMatchObject([
      {
        Name: training().Overrides.ContainerOverrides[0].Name,
        Image: expect.stringMatching(/^public\.ecr\.aws\//),
        DependsOn: [{ ContainerName: "fetch", Condition: "SUCCESS" }],
      },
      { Name: "fetch", Image: expect.stringMatching(/^public\.ecr\.aws\//), Essential: false },
    ]);
    expect(training().NetworkConfiguration.AwsvpcConfiguration.AssignPublicIp).toBe("ENABLED");
    expect(all("EC2::Route").map(({ GatewayId }) => GatewayId)).toEqual(Array(2).fill(expect.stringContaining("IGW")));
    expect(one("EC2::SecurityGroup").SecurityGroupIngress).toBeUndefined();
  });

  it("lets a run in flight train after a deploy, from an image of a fixed version that it tries again to pull", () => {
    const { Family, ContainerDefinitions } = one("ECS::TaskDefinition");
    expect(training().TaskDefinition).toBe(Family);
    expect(ContainerDefinitions[1].Image).toMatch(/:\d+\.\d+\.\d+$/);
    const { Retry } = JSON.parse(one("StepFunctions::StateMachine").DefinitionString).States.Train;
    expect(Retry.at(-1)).toMatchObject({ ErrorEquals: ["States.ALL"], MaxAttempts: 2, IntervalSeconds: 20 });
  });

  it("describes its security group and its alarms in characters that their services take", () => {
    const { GroupDescription, SecurityGroupEgress } = one("EC2::SecurityGroup");
    for (const description of [GroupDescription, SecurityGroupEgress[0].Description]) {
      expect(description).toMatch(/^[a-zA-Z0-9. _\-:/()#,@[\]+=&;{}!$*]{1,255}$/);
    }
    for (const { AlarmDescription } of all("CloudWatch::Alarm")) expect(AlarmDescription).toMatch(/^[ -~]{1,1024}$/);
  });

  it("hears of every way in which an execution can end badly", () => {
    const { EventPattern } = all("Events::Rule").find(({ EventPattern }) => EventPattern?.source[0] === "aws.states");
    expect(EventPattern.detail.status).toEqual(["FAILED", "TIMED_OUT", "ABORTED"]);
  });

  it("keeps the events that cannot be delivered or handled", () => {
    const queue = `arn/${ofType(resources, "SQS::Queue")[0].id}`;
    expect(all("Events::Rule").map(({ Targets }) => Targets[0].DeadLetterConfig.Arn)).toEqual([queue, queue, queue]);
    for (const name of ["start", "record-failure", "sweep"])
      expect(lambda(name).DeadLetterConfig.TargetArn).toBe(queue);
  });

  it("has alarms that may publish to their topic, each with an entry in the docs", () => {
    const docs = readFileSync(join(ROOT, "docs/operating.md"), "utf8");
    expect(all("CloudWatch::Alarm")).toHaveLength(2);
    for (const { AlarmName } of all("CloudWatch::Alarm")) expect(docs).toContain(`### ${AlarmName}\n`);
    expect(one("SNS::Topic").KmsMasterKeyId).toBeUndefined();
    expect(one("SNS::TopicPolicy").PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: "Allow", Principal: { Service: "cloudwatch.amazonaws.com" } }),
    );
  });
});

describe("roles", () => {
  const WORKGROUP = "arn:aws:athena:us-east-1:123456789012:workgroup/songlake";

  it("have none of AWS's policies, no wildcard action and no statement for all resources", () => {
    expect(all("IAM::Role").flatMap(({ ManagedPolicyArns = [] }) => ManagedPolicyArns)).toEqual([]);
    for (const { Action, Resource } of policiesOf(resources).flatMap(
      ({ properties }) => properties.PolicyDocument.Statement,
    )) {
      expect(String(Action)).not.toContain("*");
      expect([Resource].flat()).not.toContain("*");
    }
  });

  it.each([
    ["clean", "s3:PutObject", inBucket("cleaned", "_manifest.json")],
    ["clean", "s3:PutObject", inBucket("trusted", "song_features/a")],
    ["extract", "s3:GetObjectVersion", inBucket("landing", "a.csv")],
    ["start", "s3:GetObject", inBucket("cleaned", "songs/a")],
    ["publish", "s3:DeleteObject", inBucket("cleaned", "songs/a")],
    ["summarise", "s3:PutObject", inBucket("models", "studies/a")],
    ["train", "s3:PutObject", inBucket("cleaned", "songs/a")],
    ["train", "s3:PutObject", inBucket("models", "report.html")],
    ["clean", "athena:StartQueryExecution", WORKGROUP],
    ["report", "athena:StartQueryExecution", WORKGROUP],
    ["report", "s3:GetObject", inBucket("cleaned", "songs/a")],
    ["report", "s3:PutObject", inBucket("models", "summary/a.json")],
    ["sweep", "s3:DeleteObject", inBucket("cleaned", "_collect/a")],
    ["sweep", "s3:PutObject", inBucket("landing", "a.csv")],
  ])("do not let %s do %s on %s", (name, action, resource) => {
    expect(may(name, action, resource)).toBe(false);
  });

  // As listed in the Step Functions guide, "Run Amazon ECS or Fargate tasks with Step Functions".
  it("let the state machine invoke its functions, and run, follow and stop the task", () => {
    const { RoleArn, DefinitionString } = one("StepFunctions::StateMachine");
    const { TaskRoleArn, ExecutionRoleArn } = one("ECS::TaskDefinition");
    const rule = "arn:aws:events:us-east-1:123456789012:rule/StepFunctionsGetEventsForECSTaskRule";
    const task = "arn:aws:ecs:us-east-1:123456789012:task/cluster/0123";
    const functions: string[] = DefinitionString.match(/arn\/PipelineFunctions\w+/g);
    const needed = [
      ...functions.map((arn) => ["lambda:InvokeFunction", arn]),
      ["ecs:RunTask", `arn:aws:ecs:us-east-1:123456789012:task-definition/${training().TaskDefinition}:7`],
      ...["ecs:DescribeTasks", "ecs:StopTask"].map((action) => [action, task]),
      ...["events:PutRule", "events:PutTargets", "events:DescribeRule"].map((action) => [action, rule]),
      ...[TaskRoleArn, ExecutionRoleArn].map((role) => ["iam:PassRole", role]),
    ];
    expect(needed.filter(([action, resource]) => !allows(resources, roleName(RoleArn), { action, resource }))).toEqual(
      [],
    );
  });

  it("give summarise what Athena does in its name, which no record of its calls shows", () => {
    const glue = ["catalog", "database/songlake", "table/songlake/songs"].map(
      (id) => `arn:aws:glue:us-east-1:123456789012:${id}`,
    );
    const needed = [
      ["athena:StopQueryExecution", WORKGROUP],
      ...["GetDatabase", "GetTable", "GetPartitions"].flatMap((action) => glue.map((arn) => [`glue:${action}`, arn])),
      ...["GetBucketLocation", "ListBucket", "ListBucketMultipartUploads"].map((action) => [
        `s3:${action}`,
        inBucket("results"),
      ]),
      ...["GetObject", "PutObject", "AbortMultipartUpload", "ListMultipartUploadParts"].map((action) => [
        `s3:${action}`,
        inBucket("results", "query.csv"),
      ]),
      ...TABLES.flatMap(({ zone, name }) => [
        ["s3:GetBucketLocation", inBucket(zone)],
        ["s3:ListBucket", inBucket(zone)],
        ["s3:GetObject", inBucket(zone, `${name}/run/part-00000.parquet`)],
      ]),
    ];
    expect(needed.filter(([action, resource]) => !may("summarise", action, resource))).toEqual([]);
  });
});
