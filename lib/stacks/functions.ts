import { Duration } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, Runtime } from "aws-cdk-lib/aws-lambda";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { type Deployment, spellDeployment } from "../lake/aws/deployment.ts";
import { type FunctionName, LAMBDA_SECONDS, LAMBDA_TASKS } from "../pipeline/resources.ts";
import { ACCESS } from "./access.ts";
import { built } from "./bundles.ts";
import { exceptFrom } from "./exceptions.ts";
import { grantAccess } from "./grants.ts";
import type { Configuration } from "./props.ts";
import type { Storage } from "./storage.ts";

const WORKERS: readonly FunctionName[] = ["unpack", "plan", "clean", "deduplicate", "extract", "apply"];
const MEMORY_MIB: Record<FunctionName, number> = { ...LAMBDA_TASKS, start: 512, "record-failure": 512, sweep: 512 };

/** What the functions and the training task share. */
export interface ComputeContext {
  configuration: Configuration;
  storage: Storage;
  deployment: Deployment;
  logGroup: ILogGroup;
}

/** The lake's Lambda functions. They share one asset, of which each loads its own handler, and each has its own role. */
export class Functions extends Construct {
  private readonly code = Code.fromAsset(built("lambdas"));

  constructor(
    scope: Construct,
    id: string,
    private readonly context: ComputeContext,
  ) {
    super(scope, id);
  }

  add(name: FunctionName, deadLetterQueue?: IQueue): LambdaFunction {
    const { configuration, storage, deployment, logGroup } = this.context;
    const role = new Role(this, `${name}-role`, { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    logGroup.grantWrite(role);
    grantAccess(role, ACCESS[name], storage, deployment);
    // No concurrency is reserved: that fails the deploy in an account that has only ten slots.
    const lambda = new LambdaFunction(this, name, {
      functionName: `${configuration.name}-${name}`,
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: this.code,
      handler: `${name}.handler`,
      memorySize: (WORKERS.includes(name) && configuration.workerMemoryMiB) || MEMORY_MIB[name],
      timeout: Duration.seconds(LAMBDA_SECONDS),
      environment: spellDeployment(deployment, "variable"),
      role,
      logGroup,
      deadLetterQueue,
    });
    exceptFrom(lambda, { L1: "The runtime is the newest that Songlake is tested on." });
    return lambda;
  }
}
