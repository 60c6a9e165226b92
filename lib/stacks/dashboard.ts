import { Aws, Duration } from "aws-cdk-lib";
import { Dashboard, GraphWidget, type IMetric, Metric } from "aws-cdk-lib/aws-cloudwatch";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { METRIC_DIMENSION, METRIC_NAMESPACE, type METRICS } from "../lake/aws/metrics.ts";

const PERIOD = Duration.hours(1);
const HALF_WIDTH = 12;

export function addDashboard(scope: Construct, lake: string, deadLetters: IQueue): void {
  const metric = (metricName: keyof typeof METRICS, statistic = "Sum"): IMetric =>
    new Metric({
      namespace: METRIC_NAMESPACE,
      metricName,
      dimensionsMap: { [METRIC_DIMENSION]: lake },
      statistic,
      period: PERIOD,
    });
  const graph = (title: string, ...left: IMetric[]): GraphWidget => new GraphWidget({ title, left, width: HALF_WIDTH });
  new Dashboard(scope, "Dashboard", {
    // A dashboard's name is the account's in every region.
    dashboardName: `${lake}-${Aws.REGION}`,
    defaultInterval: Duration.days(7),
    widgets: [
      [
        graph("Runs", metric("Runs"), metric("RunsFailed")),
        graph("Seconds of the longest run", metric("Duration", "Maximum")),
      ],
      [
        graph("Rows", metric("RowsRead"), metric("RowsKept"), metric("RowsRejected")),
        graph("Dead letters", deadLetters.metricApproximateNumberOfMessagesVisible({ period: PERIOD })),
      ],
    ],
  });
}
