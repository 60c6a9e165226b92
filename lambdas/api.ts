import { handle } from "hono/aws-lambda";
import { Calls } from "../lib/api/calls.ts";
import { ModelCache } from "../lib/api/model-cache.ts";
import { questionsOf } from "../lib/api/questions.ts";
import { lakeFromEnvironment } from "../lib/lake/aws/index.ts";
import { logger } from "../lib/lake/aws/logger.ts";
import { confine } from "../lib/lake/statements/confine.ts";
import { questionsApi } from "../lib/server/api.ts";
import { LIMITS } from "../lib/server/limits.ts";

let answer: ReturnType<typeof handle> | undefined;

/** Answers the requests of a function URL. IAM has let them in, so any Host and Origin will do. */
export const handler: ReturnType<typeof handle> = (event, context) => {
  if (!answer) {
    const lake = lakeFromEnvironment();
    const calls = new Calls({
      lake: { ...lake, sql: confine(lake.sql, LIMITS.sqlSeconds) },
      lakeFlag: " --stack NAME",
    });
    answer = handle(questionsApi(questionsOf(calls, new ModelCache(lake.buckets)), (message) => logger.error(message)));
  }
  return answer(event, context);
};
