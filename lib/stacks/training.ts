import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Annotations, Aws, Stack } from "aws-cdk-lib";
import {
  GatewayVpcEndpointAwsService,
  type IVpc,
  Peer,
  Port,
  SecurityGroup,
  SubnetType,
  Vpc,
} from "aws-cdk-lib/aws-ec2";
import {
  Cluster,
  type ContainerDefinition,
  ContainerDependencyCondition,
  ContainerImage,
  CpuArchitecture,
  FargateTaskDefinition,
  LogDriver,
  OperatingSystemFamily,
} from "aws-cdk-lib/aws-ecs";
import { type IRole, PolicyStatement } from "aws-cdk-lib/aws-iam";
import { Asset } from "aws-cdk-lib/aws-s3-assets";
import { Construct } from "constructs";
import { TRAINING_CONTAINER } from "../../stepfunctions/definition.ts";
import { spellDeployment } from "../lake/aws/deployment.ts";
import { ACCESS } from "./access.ts";
import { built } from "./bundles.ts";
import { exceptFrom } from "./exceptions.ts";
import type { ComputeContext } from "./functions.ts";
import { grantAccess } from "./grants.ts";
import { type Configuration, refuse } from "./props.ts";

const NODE_IMAGE = "public.ecr.aws/docker/library/node:24-slim";
const AWS_CLI_IMAGE = "public.ecr.aws/aws-cli/aws-cli:2.32.9";
const BUNDLE = { sourceVolume: "bundle", containerPath: "/songlake" };
/** Node's default heap is far smaller than the task. The rest is for typed arrays, which lie outside it. */
const HEAP_SHARE = 0.5;
/** That ECS takes for a task. */
const MOST_SUBNETS = 16;

interface Network {
  vpc: IVpc;
  subnetIds: string[];
}

/**
 * The Fargate task that trains. It has no image of its own, so that deploying needs no Docker: one public image
 * copies the bundle from the asset bucket, and another runs it.
 */
export class Training extends Construct {
  private readonly definition: FargateTaskDefinition;
  private readonly cluster: Cluster;
  private readonly securityGroup: SecurityGroup;
  private readonly network: Record<string, unknown>;

  constructor(scope: Construct, id: string, { configuration, storage, deployment, logGroup }: ComputeContext) {
    super(scope, id);
    const { name, trainingCpus, trainingMemoryGiB } = configuration;
    const { vpc, subnetIds } = configuration.vpc ? this.givenNetwork(configuration.vpc) : this.ownNetwork();
    this.network = {
      // With no NAT gateway, a public address is the task's only way to the images and to AWS's APIs.
      AssignPublicIp: configuration.vpc ? "DISABLED" : "ENABLED",
      Subnets: subnetIds.slice(0, MOST_SUBNETS),
    };
    this.securityGroup = new SecurityGroup(this, "SecurityGroup", {
      vpc,
      description: "No way in, and only HTTPS out.",
      allowAllOutbound: false,
    });
    this.securityGroup.addEgressRule(Peer.anyIpv4(), Port.HTTPS, "The APIs of AWS and the public images");
    this.cluster = new Cluster(this, "Cluster", { vpc });
    exceptFrom(this.cluster, { ECS4: "Container Insights is billed by the metric, for a task that runs for minutes." });

    this.definition = new FargateTaskDefinition(this, "Task", {
      family: `${name}-train`,
      runtimePlatform: { cpuArchitecture: CpuArchitecture.ARM64, operatingSystemFamily: OperatingSystemFamily.LINUX },
      cpu: trainingCpus * 1024,
      memoryLimitMiB: trainingMemoryGiB * 1024,
      volumes: [{ name: BUNDLE.sourceVolume }],
    });
    exceptFrom(this.definition, { ECS2: "The variables are names of resources and settings, and hold no secret." });
    grantAccess(this.definition.taskRole, ACCESS.train, storage, deployment);
    const logging = LogDriver.awsLogs({ logGroup, streamPrefix: name });
    const heapMiB = trainingMemoryGiB * 1024 * HEAP_SHARE;
    const train = this.definition.addContainer(TRAINING_CONTAINER, {
      image: ContainerImage.fromRegistry(NODE_IMAGE),
      command: ["node", `--max-old-space-size=${heapMiB}`, `${BUNDLE.containerPath}/train.js`],
      user: "node",
      environment: { ...spellDeployment(deployment, "variable"), AWS_REGION: Aws.REGION },
      logging,
    });
    train.addMountPoints({ ...BUNDLE, readOnly: true });
    train.addContainerDependencies({
      container: this.fetcher(logging),
      condition: ContainerDependencyCondition.SUCCESS,
    });
  }

  /** The parameters of `ecs:runTask`, but for its overrides. */
  get launch(): Record<string, unknown> {
    return {
      Cluster: this.cluster.clusterArn,
      // Not a revision: a running execution keeps its definition, and a deploy deregisters the revision before.
      TaskDefinition: this.definition.family,
      LaunchType: "FARGATE",
      NetworkConfiguration: {
        AwsvpcConfiguration: { ...this.network, SecurityGroups: [this.securityGroup.securityGroupId] },
      },
    };
  }

  /** What `ecs:runTask.sync` needs. A definition that is given as JSON gets none of it from the CDK. */
  grantRunAndWait(role: IRole): void {
    const stack = Stack.of(this);
    const family = stack.formatArn({
      service: "ecs",
      resource: "task-definition",
      resourceName: this.definition.family,
    });
    const statements = [
      { actions: ["ecs:RunTask"], resources: [family, `${family}:*`] },
      {
        actions: ["ecs:DescribeTasks", "ecs:StopTask"],
        resources: [stack.formatArn({ service: "ecs", resource: "task", resourceName: "*" })],
      },
      {
        actions: ["iam:PassRole"],
        resources: [this.definition.taskRole.roleArn, this.definition.obtainExecutionRole().roleArn],
      },
      {
        actions: ["events:DescribeRule", "events:PutRule", "events:PutTargets"],
        resources: [stack.formatArn({ service: "events", resource: "rule/StepFunctionsGetEventsForECSTaskRule" })],
      },
    ];
    for (const statement of statements) role.addToPrincipalPolicy(new PolicyStatement(statement));
    exceptFrom(role, { IAM5: "A task's id is not known before it starts, nor its revision after the next deploy." });
  }

  private givenNetwork(given: NonNullable<Configuration["vpc"]>): Network {
    if ("subnetIds" in given) {
      const vpc = Vpc.fromVpcAttributes(this, "GivenVpc", { vpcId: given.vpcId, availabilityZones: ["unused"] });
      return { vpc, subnetIds: given.subnetIds };
    }
    const subnets = given.privateSubnets.length > 0 ? given.privateSubnets : given.isolatedSubnets;
    if (subnets.length === 0)
      refuse("vpc", "It has no private subnet, and the training task gets no public address in it.");
    if (given.privateSubnets.length === 0) {
      const message = "The VPC's subnets are isolated. Training fails unless they reach public.ecr.aws and AWS's APIs.";
      Annotations.of(this).addWarningV2("songlake:isolated-subnets", message);
    }
    return { vpc: given, subnetIds: subnets.map(({ subnetId }) => subnetId) };
  }

  private ownNetwork(): Network {
    const vpc = new Vpc(this, "Vpc", {
      maxAzs: 2,
      natGateways: 0,
      subnetConfiguration: [{ name: "public", subnetType: SubnetType.PUBLIC, mapPublicIpOnLaunch: false }],
      gatewayEndpoints: { S3: { service: GatewayVpcEndpointAwsService.S3 } },
      // Nothing uses the default group, and emptying it would deploy a function.
      restrictDefaultSecurityGroup: false,
    });
    exceptFrom(vpc, { VPC7: "The network holds one short-lived task that accepts no connection." });
    return { vpc, subnetIds: vpc.publicSubnets.map(({ subnetId }) => subnetId) };
  }

  /** The files are assets one by one, since neither image can unpack a zip. */
  private fetcher(logging: LogDriver): ContainerDefinition {
    const folder = built("training");
    const copies = readdirSync(folder)
      .sort()
      .map((file) => {
        const asset = new Asset(this, file, { path: join(folder, file) });
        this.definition.addToTaskRolePolicy(
          new PolicyStatement({
            actions: ["s3:GetObject"],
            resources: [asset.bucket.arnForObjects(asset.s3ObjectKey)],
          }),
        );
        return `aws s3 cp --only-show-errors ${asset.s3ObjectUrl} ${BUNDLE.containerPath}/${file}`;
      });
    const container = this.definition.addContainer("fetch", {
      image: ContainerImage.fromRegistry(AWS_CLI_IMAGE),
      essential: false,
      entryPoint: ["sh", "-c"],
      command: [copies.join(" && ")],
      environment: { AWS_REGION: Aws.REGION },
      logging,
    });
    container.addMountPoints({ ...BUNDLE, readOnly: false });
    return container;
  }
}
