import { ArnFormat, Aws, CfnOutput, RemovalPolicy, Stack } from "aws-cdk-lib";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import { DefinitionBody, StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { defineStateMachine } from "../../stepfunctions/definition.ts";
import { RULES_REVISION } from "../datasets/revision.ts";
import { type Deployment, spellDeployment } from "../lake/aws/deployment.ts";
import type { LakeSettings } from "../lake/lake.ts";
import { Alarms } from "./alarms.ts";
import { exceptFrom } from "./exceptions.ts";
import { Functions } from "./functions.ts";
import type { Configuration } from "./props.ts";
import { Queries } from "./queries.ts";
import type { Storage } from "./storage.ts";
import { Training } from "./training.ts";
import { Triggers } from "./triggers.ts";

/** Twice as long as Athena lets a query run. */
const GRACE_SECONDS = 3600;

/** Everything that computes. It holds no state, so it can be destroyed and deployed again at any time. */
export class Pipeline extends Construct {
  readonly stateMachine: StateMachine;
  readonly alarmTopic: ITopic;

  constructor(scope: Construct, id: string, configuration: Configuration, storage: Storage) {
    super(scope, id);
    const { name, logRetentionDays } = configuration;
    const deployment = describeDeployment(Stack.of(this), configuration, storage);
    const logGroup = new LogGroup(this, "Logs", {
      logGroupName: `/songlake/${name}`,
      retention: logRetentionDays,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const context = { configuration, storage, deployment, logGroup };
    const functions = new Functions(this, "Functions", context);
    this.stateMachine = this.orchestrate(configuration, functions, new Training(this, "Training", context));
    const { deadLetters } = new Triggers(this, "Triggers", {
      lakeName: name,
      landing: storage.buckets.landing,
      stateMachine: this.stateMachine,
      functions,
    });
    this.alarmTopic = new Alarms(this, "Alarms", { configuration, stateMachine: this.stateMachine, deadLetters }).topic;
    new Queries(this, "Queries", configuration, storage);
    this.output({ ...spellDeployment(deployment, "output"), ...nextSteps(deployment) });
  }

  private orchestrate({ name, concurrency }: Configuration, functions: Functions, training: Training): StateMachine {
    const tasks = new Map<string, IFunction>();
    const definition = defineStateMachine({
      partition: Aws.PARTITION,
      concurrency,
      trainingTask: training.launch,
      functionArn(task) {
        const lambda = tasks.get(task) ?? functions.add(task);
        tasks.set(task, lambda);
        return lambda.functionArn;
      },
    });
    const stateMachine = new StateMachine(this, "StateMachine", {
      stateMachineName: name,
      definitionBody: DefinitionBody.fromString(Stack.of(this).toJsonString(definition)),
    });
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

function describeDeployment(stack: Stack, configuration: Configuration, { buckets, catalog }: Storage): Deployment {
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
