export interface Retrier {
  ErrorEquals: string[];
  MaxAttempts: number;
  IntervalSeconds?: number;
  BackoffRate?: number;
  MaxDelaySeconds?: number;
  JitterStrategy?: "FULL";
}

function retry(errors: string[], attempts: number, firstDelaySeconds: number): Retrier {
  return {
    ErrorEquals: errors,
    MaxAttempts: attempts,
    IntervalSeconds: firstDelaySeconds,
    BackoffRate: 2.5,
    MaxDelaySeconds: 900,
    JitterStrategy: "FULL",
  };
}

export const LAMBDA_RETRIES: Retrier[] = [
  { ErrorEquals: ["InputError"], MaxAttempts: 0 },
  // Ten uploads may share a new account's ten Lambda slots, so throttling is waited out for about twenty minutes.
  retry(["Lambda.TooManyRequestsException"], 7, 12),
  retry(["States.ALL"], 3, 1),
];

export const TRAINING_RETRIES: Retrier[] = [
  { ErrorEquals: ["States.Timeout"], MaxAttempts: 0 },
  // A launch fails when Fargate has no capacity or the account's quota is in use.
  retry(["AmazonECS.Unknown", "ECS.AmazonECSException", "ECS.ServerException", "ECS.ThrottlingException"], 5, 30),
  retry(["States.ALL"], 1, 2),
];

/** An image that cannot be pulled fails the task as a crash does, and its registry needs a while to relent. */
export const FARGATE_RETRIES: Retrier[] = [...TRAINING_RETRIES.slice(0, -1), retry(["States.ALL"], 2, 20)];
