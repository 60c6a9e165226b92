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
import type { Stores } from "./storage.ts";

const WORKERS: readonly FunctionName[] = ["unpack", "plan", "clean", "deduplicate", "extract", "apply"];
const MEMORY_MIB: Record<FunctionName, number> = {
  ...LAMBDA_TASKS,
  start: 512,
  "record-failure": 512,
  sweep: 512,
  "adopt-buckets": 512,
  api: 3008,
};
/** Long enough to load a model, and to wait for a condition on Athena. */
const API_SECONDS = 60;

/** What the functions and the training task share. */
export interface ComputeContext {
  configuration: Configuration;
  storage: Stores;
  deployment: Deployment;
  logGroup: ILogGroup;
}

/** The lake's Lambda functions. Each has its own role. All but the API share one asset, and load their own handler. */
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
      code: name === "api" ? Code.fromAsset(built("api")) : this.code,
      handler: `${name}.handler`,
      memorySize: (WORKERS.includes(name) && configuration.workerMemoryMiB) || MEMORY_MIB[name],
      timeout: Duration.seconds(name === "api" ? API_SECONDS : LAMBDA_SECONDS),
      environment: spellDeployment(deployment, "variable"),
      role,
      logGroup,
      deadLetterQueue,
    });
    exceptFrom(lambda, { L1: "The runtime is the newest that Songlake is tested on." });
    return lambda;
  }
}
