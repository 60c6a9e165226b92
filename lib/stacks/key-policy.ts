import { Annotations, ArnFormat, Aws, Stack } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Construct } from "constructs";

const USE = ["kms:Decrypt", "kms:GenerateDataKey*"];

/**
 * Three services use the key in their own name, which only its policy can allow. The statements name no resource of the
 * lake by reference, since the key may be in a stack that the lake's depend on.
 */
export function letServicesUse(key: IKey, scope: Construct, logGroupName: string): void {
  const logGroup = Stack.of(scope).formatArn({
    service: "logs",
    resource: "log-group",
    resourceName: logGroupName,
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  });
  const statements = [
    {
      principals: [new ServicePrincipal(`logs.${Aws.REGION}.amazonaws.com`)],
      actions: [...USE, "kms:Encrypt", "kms:ReEncrypt*", "kms:Describe*"],
      conditions: { ArnEquals: { "kms:EncryptionContext:aws:logs:arn": logGroup } },
    },
    // For the queue of dead letters, and for the topic of the alarms.
    ...["events", "cloudwatch"].map((service) => ({
      principals: [new ServicePrincipal(`${service}.amazonaws.com`)],
      actions: USE,
      conditions: { StringEqualsIfExists: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
    })),
  ];
  const added = statements.map((statement) =>
    key.addToResourcePolicy(new PolicyStatement({ ...statement, resources: ["*"] })),
  );
  if (added.every(({ statementAdded }) => statementAdded)) return;
  Annotations.of(scope).addWarningV2(
    "songlake:key-policy",
    `The key is not defined in this app. Its policy must let CloudWatch Logs use it for ${logGroupName}, and ` +
      "EventBridge and CloudWatch too: see docs/deploying.md.",
  );
}
