import type { TrainOptions } from "../../api/types.ts";
import type { Session } from "../session.ts";
import { describeModel } from "../show-model.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function train({ lake, json }: Session, study: string, { set }: TrainOptions): Promise<void> {
  const model = await lake.train(study, { set, onProgress });
  if (json) printJson(model);
  else print(describeModel(model));
}
