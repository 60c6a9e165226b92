import { Aws, Duration } from "aws-cdk-lib";
import { Alarm, ComparisonOperator, type IMetric, MathExpression, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { Topic } from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { IStateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import type { Configuration } from "./props.ts";

const PERIOD = Duration.minutes(5);

interface AlarmsProps {
  configuration: Configuration;
  stateMachine: IStateMachine;
  deadLetters: IQueue;
  key?: IKey;
}

/** Each alarm has an entry in docs/operating.md, under its name. */
export class Alarms extends Construct {
  readonly topic: Topic;

  constructor(scope: Construct, id: string, { configuration, stateMachine, deadLetters, key }: AlarmsProps) {
    super(scope, id);
    const { name, alarmEmail } = configuration;
    // CloudWatch cannot publish under SNS's own key, so without the lake's it is not encrypted. It holds no data.
    this.topic = new Topic(this, "Topic", { displayName: `Songlake ${name}`, enforceSSL: true, masterKey: key });
    // The policy that enforces TLS replaces the default one, which is what lets alarms publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
        actions: ["sns:Publish"],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
      }),
    );
    if (alarmEmail) this.topic.addSubscription(new EmailSubscription(alarmEmail));

    const failures = new MathExpression({
      label: "Executions that did not succeed",
      expression: "FILL(failed, 0) + FILL(timedOut, 0) + FILL(aborted, 0)",
      usingMetrics: {
        failed: stateMachine.metricFailed(),
        timedOut: stateMachine.metricTimedOut(),
        aborted: stateMachine.metricAborted(),
      },
      period: PERIOD,
    });
    this.alarm(name, "run-failed", failures, `A run failed. See why with: npx songlake runs --stack ${name}`);
    this.alarm(
      name,
      "dead-letters",
      deadLetters.metricApproximateNumberOfMessagesVisible({ period: PERIOD }),
      `An event could not be handled, so an upload may have no run. It waits in the queue ${name}-dead-letters.`,
    );
  }

  private alarm(lake: string, id: string, metric: IMetric, alarmDescription: string): void {
    new Alarm(this, id, {
      alarmName: `${lake}-${id}`,
      alarmDescription,
      metric,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      threshold: 0,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    }).addAlarmAction(new SnsAction(this.topic));
  }
}
