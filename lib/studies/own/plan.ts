import { asBuffer } from "../../bytes.ts";
import type { ModelOutput, StoredModel } from "../study.ts";
import type { Cell } from "./cells.ts";

/** The one `main` text gets what lyrics get: word pairs, runs of letters, streaming and abstaining. */
export type Role = "main" | "text" | "number" | "category";

export interface PlannedColumn {
  name: string;
  decimalCommas?: boolean;
}

/** What training found out about the columns, and predicting must do likewise. Plain data, so that it can be stored. */
export interface Plan {
  label: PlannedColumn & {
    isQuantity: boolean;
    /** Whether its classes are numbers, so that 1 and 1.0 are one. */
    isNumeric: boolean;
  };
  features: (PlannedColumn & { role: Role })[];
  /** The column whose rows stay on one side of a split. */
  apart?: string;
  works: [matchKey: string, cells: Record<string, Cell>][];
}

const FILE = "plan.json";

export function savePlan(output: ModelOutput, plan: Plan): Promise<void> {
  return output.put(FILE, Buffer.from(JSON.stringify(plan)));
}

export async function loadPlan(model: StoredModel): Promise<Plan> {
  return JSON.parse(asBuffer(await model.get(FILE)).toString());
}

export function featuresIn({ features }: Pick<Plan, "features">, ...roles: Role[]): string[] {
  return features.filter(({ role }) => roles.includes(role)).map(({ name }) => name);
}
