import { sweep } from "../lib/pipeline/finish/sweep.ts";
import type { Task } from "../lib/pipeline/task.ts";

export const task: Task = (lake) => sweep(lake);
