import { RemovalPolicy, Stack } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { describe, expect, it } from "vitest";
import { Songlake } from "../../lib/index.ts";
import { propsFromContext } from "../../lib/stacks/context.ts";
import { configure } from "../../lib/stacks/props.ts";
import { ofType } from "../support/aws/resources.ts";
import { newApp, resourcesOf } from "../support/aws/synthesis.ts";

describe("a lake in someone's own stack, with every prop set", () => {
  const app = newApp();
  const stack = new Stack(app, "Theirs");
  new Songlake(stack, "Music", {
    name: "my-music",
    studies: ["genre"],
    studySettings: { genre: { folds: 3 } },
    concurrency: 40,
    alarmEmail: "someone@example.com",
    removalPolicy: RemovalPolicy.DESTROY,
    workerMemoryMiB: 4096,
    trainingCpus: 4,
    scanLimitGiB: 1,
    logRetentionDays: 7,
  });
  const resources = resourcesOf(app);
  const all = (type: string) => ofType(resources, type).map(({ properties }) => properties);

  it("is all in that stack, and leaves nothing behind", () => {
    expect(resources.filter((resource) => resource.stack !== "Theirs" || resource.retained)).toEqual([]);
    expect(resources.filter(({ type }) => type === "Custom::S3AutoDeleteObjects")).toHaveLength(5);
  });

  it("is clean under cdk-nag without the context of cdk.json", () => {
    expect(new AwsSolutionsChecks(app).validateScope(app).violations).toEqual([]);
  });

  it("names nothing as another lake would", () => {
    const names = resources.flatMap(({ properties }) =>
      Object.entries(properties).filter(([key]) =>
        /^(Bucket|Function|StateMachine|Queue|LogGroup|Alarm)Name$|^Family$/.test(key),
      ),
    );
    expect(names.filter(([, name]) => !/my-music|^arn\//.test(String(name)))).toEqual([]);
    expect(all("Glue::Database")[0].DatabaseInput.Name).toBe("my_music");
    expect(all("Athena::WorkGroup")[0].Name).toBe("my-music");
  });

  it("is as large as it was asked to be, and tells its functions the settings", () => {
    const clean = all("Lambda::Function").find(({ FunctionName }) => FunctionName === "my-music-clean");
    expect(clean.MemorySize).toBe(4096);
    expect(JSON.parse(clean.Environment.Variables.SONGLAKE_SETTINGS)).toMatchObject({
      studies: ["genre"],
      studySettings: { genre: { folds: "3" } },
    });
    expect(all("ECS::TaskDefinition")).toMatchObject([{ Cpu: "4096", Memory: "16384" }]);
    expect(JSON.parse(all("StepFunctions::StateMachine")[0].DefinitionString).States.Clean.MaxConcurrency).toBe(40);
    expect(all("SNS::Subscription")).toMatchObject([{ Protocol: "email", Endpoint: "someone@example.com" }]);
    expect(all("Athena::WorkGroup")[0].WorkGroupConfiguration.BytesScannedCutoffPerQuery).toBe(2 ** 30);
    expect(all("Logs::LogGroup")).toMatchObject([{ RetentionInDays: 7 }]);
  });

  it("cannot be joined there by a second", () => {
    expect(() => new Songlake(stack, "More", { name: "more" })).toThrow("Theirs already holds a lake");
  });
});

it.each([
  [{ name: "My Lake" }, /its name\. Use lower-case/],
  [{ name: "a".repeat(25) }, /its name\. .*24/],
  [{ name: "music-data" }, /its name\. .*data stack/],
  [{ studies: "genre,gnere" }, /its studies\. There is no study "gnere"/],
  [{ studySettings: '{"gnere":{}}' }, /its studySettings\. There is no study "gnere"/],
  [{ studySettings: '{"genre":{"flods":3}}' }, /genre has no setting "flods"/],
  [{ studySettings: { genre: { folds: "many" } } }, /folds=many cannot be used/],
  [{ studySettings: "genre.folds=3" }, /its studySettings\. It is not JSON/],
  [{ concurrency: "41" }, /its concurrency\. .*40/],
  [{ alarmEmail: "someone" }, /its alarmEmail/],
  [{ removalPolicy: "snapshot" }, /its removalPolicy\. .*"retain"\|"destroy"/],
  [{ trainingCpus: "3" }, /its trainingCpus/],
  [{ trainingCpus: "8", trainingMemoryGiB: "18" }, /With 8 vCPUs Fargate offers 16 to 60 GiB, in steps of 4/],
  [{ logRetentionDays: "8" }, /its logRetentionDays/],
])("refuses the context %j", (context, message) => {
  expect(() => configure(propsFromContext(newApp(context).node))).toThrow(message);
});

it("reads the text of -c as the props' own types", () => {
  const context = { studies: "none", concurrency: "20", removalPolicy: "destroy" };
  expect(configure(propsFromContext(newApp(context).node))).toMatchObject({
    name: "songlake",
    studies: [],
    concurrency: 20,
    removalPolicy: RemovalPolicy.DESTROY,
  });
});
