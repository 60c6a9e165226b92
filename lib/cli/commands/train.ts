import type { TrainOptions } from "../../api/types.ts";
import type { Session } from "../session.ts";
import { describeModel } from "../show-model.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

export async function train({ lake, json }: Session, study: string, flags: TrainOptions): Promise<void> {
  const { set, label, from, where, features } = flags;
  const model = await lake.train(study, { set, label, from, where, features, onProgress });
  if (json) printJson(model);
  else print(describeModel(model));
}
