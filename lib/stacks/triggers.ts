import { Duration } from "aws-cdk-lib";
import { Rule, type RuleProps, Schedule } from "aws-cdk-lib/aws-events";
import { LambdaFunction } from "aws-cdk-lib/aws-events-targets";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { Queue, QueueEncryption } from "aws-cdk-lib/aws-sqs";
import type { IStateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { TRIGGERED, type TriggeredName } from "../pipeline/resources.ts";
import { exceptFrom } from "./exceptions.ts";
import type { Functions } from "./functions.ts";

interface TriggersProps {
  lakeName: string;
  landing: IBucket;
  stateMachine: IStateMachine;
  functions: Functions;
  key?: IKey;
}

/** What happens outside the state machine: starting it, recording its failures, and the daily sweep. */
export class Triggers extends Construct {
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, { lakeName, landing, stateMachine, functions, key }: TriggersProps) {
    super(scope, id);
    this.deadLetters = new Queue(this, "DeadLetters", {
      queueName: `${lakeName}-dead-letters`,
      encryption: key ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED,
      encryptionMasterKey: key,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
    });
    exceptFrom(this.deadLetters, { SQS3: "This is the dead-letter queue." });

    const rules: Record<TriggeredName, RuleProps> = {
      start: {
        description: "Starts a run for each upload.",
        eventPattern: {
          source: ["aws.s3"],
          detailType: ["Object Created"],
          detail: { bucket: { name: [landing.bucketName] } },
        },
      },
      "record-failure": {
        description: "Records the cause of each execution that fails, times out or is stopped.",
        eventPattern: {
          source: ["aws.states"],
          detailType: ["Step Functions Execution Status Change"],
          detail: { stateMachineArn: [stateMachine.stateMachineArn], status: ["FAILED", "TIMED_OUT", "ABORTED"] },
        },
      },
      sweep: { description: "Deletes superseded and abandoned data.", schedule: Schedule.rate(Duration.days(1)) },
    };
    for (const name of TRIGGERED) {
      // The rule's queue takes what cannot be delivered, and the function's what is delivered but fails.
      const target = new LambdaFunction(functions.add(name, this.deadLetters), { deadLetterQueue: this.deadLetters });
      new Rule(this, name, { ...rules[name], targets: [target] });
    }
  }
}
