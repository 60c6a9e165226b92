import { Stack } from "aws-cdk-lib";
import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import type { IFunctionUrl } from "aws-cdk-lib/aws-lambda";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IStateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { UsageError } from "../errors.ts";
import type { Statement } from "./grants.ts";
import { Pipeline } from "./pipeline.ts";
import { configure, type SonglakeProps } from "./props.ts";
import { Storage } from "./storage.ts";

/**
 * A whole lake. In an app or a stage it makes two stacks: `NAME-data` for its state and `NAME` for its compute. In a
 * stack it puts both there. The CLI's `--stack` takes the name of the stack with the compute.
 */
export class Songlake extends Construct {
  /** An upload to `landing` starts a run. `results` is where Athena writes. */
  readonly buckets: Readonly<Record<"landing" | "cleaned" | "trusted" | "models" | "results", IBucket>>;
  /** The Glue database. */
  readonly databaseName: string;
  readonly workGroupName: string;
  readonly stateMachine: IStateMachine;
  /** Where the lake's alarms go. */
  readonly alarmTopic: ITopic;
  /** With the prop `api`: its `url`, and `grantInvokeUrl` to let a caller in. */
  readonly api?: IFunctionUrl;
  private readonly pipeline: Pipeline;

  constructor(scope: Construct, id: string, props: SonglakeProps = {}) {
    super(scope, id);
    const configuration = configure(props);
    const { name } = configuration;
    const host = this.node.scopes.findLast(Stack.isStack);
    if (host?.node.findAll().some((other) => other instanceof Pipeline && Stack.of(other) === host)) {
      throw new UsageError(`${host.node.path} already holds a lake, and --stack could not tell two apart.`);
    }
    const place = (stackId: string, stackName: string, description: string): Construct =>
      host ? this : new Stack(this, stackId, { stackName, description, env: props.env });

    const data = place("Data", `${name}-data`, "Songlake's buckets and catalog.");
    const compute = place("Compute", name, "Songlake's pipeline and queries.");
    const storage = new Storage(data, "Storage", configuration);
    const pipeline = new Pipeline(compute, "Pipeline", configuration, storage.storesFor(compute));
    this.buckets = storage.buckets;
    this.databaseName = storage.catalog.databaseName;
    this.workGroupName = name;
    this.stateMachine = pipeline.stateMachine;
    this.alarmTopic = pipeline.alarmTopic;
    this.api = pipeline.api;
    this.pipeline = pipeline;
  }

  /** Lets it query the lake's tables through Athena, also with `songlake query`. It can write only query results. */
  grantQuery(grantee: IGrantable): Grant {
    return grantAll(grantee, this.pipeline.userStatements.query);
  }

  /** Lets it put files in the landing bucket, and read nothing. */
  grantUpload(grantee: IGrantable): Grant {
    return grantAll(grantee, this.pipeline.userStatements.upload);
  }
}

function grantAll(grantee: IGrantable, statements: Statement[]): Grant {
  return statements
    .map(([actions, resourceArns]) => Grant.addToPrincipal({ grantee, actions, resourceArns }))
    .reduce((all, grant) => all.combine(grant));
}
