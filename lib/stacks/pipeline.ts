import { ArnFormat, Aws, CfnOutput, CustomResource, RemovalPolicy, Stack } from "aws-cdk-lib";
import { ManagedPolicy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { FunctionUrlAuthType, type IFunction, type IFunctionUrl } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import { CustomerManagedEncryptionConfiguration, DefinitionBody, StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { defineStateMachine } from "../../stepfunctions/definition.ts";
import { FARGATE_RETRIES } from "../../stepfunctions/retries.ts";
import { RULES_REVISION } from "../datasets/revision.ts";
import { BUCKET_PURPOSES } from "../lake/aws/bucket-needs.ts";
import { type Deployment, spellDeployment } from "../lake/aws/deployment.ts";
import type { LakeSettings } from "../lake/lake.ts";
import { ADOPT_BUCKETS } from "../pipeline/resources.ts";
import { Alarms } from "./alarms.ts";
import { addDashboard } from "./dashboard.ts";
import { exceptFrom } from "./exceptions.ts";
import { type ComputeContext, Functions } from "./functions.ts";
import { exceptWildcards, type Statement, userStatements } from "./grants.ts";
import { letServicesUse } from "./key-policy.ts";
import type { Configuration } from "./props.ts";
import { Queries } from "./queries.ts";
import type { Stores } from "./storage.ts";
import { Training } from "./training.ts";
import { Triggers } from "./triggers.ts";

/** Twice as long as Athena lets a query run. */
const GRACE_SECONDS = 3600;

/** Everything that computes. Of state it has only the queries that users save in its workgroup. */
export class Pipeline extends Construct {
  readonly stateMachine: StateMachine;
  readonly alarmTopic: ITopic;
  readonly api?: IFunctionUrl;
  /** What `grantQuery` and `grantUpload` give. */
  readonly userStatements: Record<"query" | "upload", Statement[]>;

  constructor(scope: Construct, id: string, configuration: Configuration, storage: Stores) {
    super(scope, id);
    const { name, logRetentionDays } = configuration;
    const { key } = storage;
    const stack = Stack.of(this);
    const deployment = describeDeployment(stack, configuration, storage);
    const logGroupName = `/songlake/${name}`;
    if (key) letServicesUse(key, this, logGroupName);
    const logGroup = new LogGroup(this, "Logs", {
      logGroupName,
      retention: logRetentionDays,
      encryptionKey: key,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const context = { configuration, storage, deployment, logGroup };
    const functions = new Functions(this, "Functions", context);
    const stateMachine = this.orchestrate(configuration, functions, new Training(this, "Training", context), key);
    const landing = storage.buckets.landing;
    const triggers = new Triggers(this, "Triggers", { lakeName: name, landing, stateMachine, functions, key });
    const { deadLetters } = triggers;
    this.stateMachine = stateMachine;
    this.alarmTopic = new Alarms(this, "Alarms", { configuration, stateMachine, deadLetters, key }).topic;
    new Queries(this, "Queries", configuration, storage);
    this.adoptBuckets(context, functions, triggers);
    if (configuration.dashboard) addDashboard(this, name, deadLetters);
    if (configuration.api) this.api = functions.add("api").addFunctionUrl({ authType: FunctionUrlAuthType.AWS_IAM });
    this.userStatements = {
      query: userStatements(stack, "query", storage, deployment),
      upload: userStatements(stack, "upload", storage, deployment),
    };
    this.output({
      ...spellDeployment(deployment, "output"),
      SonglakeQueryPolicy: this.managedPolicy("query", `Query the lake ${name} through Athena.`),
      SonglakeUploadPolicy: this.managedPolicy("upload", `Land files in the lake ${name}.`),
      ...(this.api && { SonglakeApiUrl: this.api.url }),
      ...nextSteps(deployment),
    });
  }

  /** The first sweep runs as soon as its rule exists, so the rules wait until the buckets have been checked. */
  private adoptBuckets({ configuration, storage }: ComputeContext, functions: Functions, triggers: Triggers): void {
    const given = BUCKET_PURPOSES.filter((purpose) => configuration.buckets[purpose]);
    if (given.length === 0) return;
    const Buckets = Object.fromEntries(given.map((purpose) => [purpose, storage.buckets[purpose].bucketName]));
    const adoption = new CustomResource(this, "GivenBuckets", {
      serviceToken: functions.add(ADOPT_BUCKETS).functionArn,
      properties: { Buckets, Keys: storage.keyArns },
    });
    adoption.node.addDependency(storage.catalog, ...given.map((purpose) => storage.buckets[purpose]));
    triggers.node.addDependency(adoption);
  }

  /** Gives its ARN. */
  private managedPolicy(verb: keyof Pipeline["userStatements"], description: string): string {
    const statements = this.userStatements[verb].map(
      ([actions, resources]) => new PolicyStatement({ actions, resources }),
    );
    const policy = new ManagedPolicy(this, `${verb}-policy`, { description, statements });
    exceptWildcards(policy);
    return policy.managedPolicyArn;
  }

  private orchestrate(
    { name, concurrency }: Configuration,
    functions: Functions,
    training: Training,
    key?: IKey,
  ): StateMachine {
    const tasks = new Map<string, IFunction>();
    const definition = defineStateMachine({
      partition: Aws.PARTITION,
      concurrency,
      trainingTask: training.launch,
      trainingRetries: FARGATE_RETRIES,
      functionArn(task) {
        const lambda = tasks.get(task) ?? functions.add(task);
        tasks.set(task, lambda);
        return lambda.functionArn;
      },
    });
    const stateMachine = new StateMachine(this, "StateMachine", {
      stateMachineName: name,
      definitionBody: DefinitionBody.fromString(Stack.of(this).toJsonString(definition)),
      encryptionConfiguration: key && new CustomerManagedEncryptionConfiguration(key),
    });
    // It names the task by its family alone.
    stateMachine.node.defaultChild?.node.addDependency(training);
    for (const lambda of tasks.values()) lambda.grantInvoke(stateMachine);
    training.grantRunAndWait(stateMachine.role);
    exceptFrom(stateMachine, {
      SF1: "Step Functions keeps every execution's whole history for 90 days, and each task writes its own log.",
      SF2: "Each run records the time of its stages, which is all that a trace would add.",
    });
    return stateMachine;
  }

  /** Under fixed names, since the CLI finds the lake by them. */
  private output(values: Record<string, string>): void {
    for (const [key, value] of Object.entries(values)) new CfnOutput(this, key, { key, value });
  }
}

function describeDeployment(stack: Stack, configuration: Configuration, { buckets, catalog }: Stores): Deployment {
  const { name, studies, studySettings, strict, keepDays } = configuration;
  const settings: LakeSettings = {
    studies,
    studySettings,
    strict,
    keepDays,
    graceSeconds: GRACE_SECONDS,
    deployedRules: RULES_REVISION,
  };
  return {
    landing: buckets.landing.bucketName,
    cleaned: buckets.cleaned.bucketName,
    trusted: buckets.trusted.bucketName,
    models: buckets.models.bucketName,
    database: catalog.databaseName,
    workGroup: name,
    // Spelled out, since a reference would be a cycle: the state machine refers to functions that are told of it.
    stateMachine: stack.formatArn({
      service: "states",
      resource: "stateMachine",
      resourceName: name,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    }),
    settings: JSON.stringify(settings),
  };
}

/** The CDK prints outputs in the order of their names. */
function nextSteps({ landing }: Deployment): Record<string, string> {
  return {
    Try1Upload: `npx songlake run songs.csv --stack ${Aws.STACK_NAME}`,
    Try2UploadWithAnyTool: `aws s3 cp songs.csv s3://${landing}/`,
    Try3Query: `npx songlake query "SELECT genre, count(*) AS songs FROM songs GROUP BY 1" --stack ${Aws.STACK_NAME}`,
  };
}
