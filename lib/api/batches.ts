import { typeOfName } from "../formats/extensions.ts";
import type { Input } from "./inputs.ts";

/** A job of its own costs a larger file little beside its rows. */
const LARGEST_SMALL_BYTES = 8e6;
/** Fewer gain too little to give up a record, a time and a retry of their own. */
const SMALLEST_BATCH = 16;
/** Every task of a job reads its record, which has a run for each file. */
const LARGEST_BATCH = 200;

/** The inputs in their order, as the jobs that are to load them. Many small tables in a row share one. */
export function inBatches<Item extends Pick<Input, "name" | "size">>(inputs: readonly Item[]): Item[][] {
  const batches: Item[][] = [];
  for (let start = 0; start < inputs.length; ) {
    let end = start;
    while (end < inputs.length && end - start < LARGEST_BATCH && isSmallTable(inputs[end])) end++;
    batches.push(inputs.slice(start, end - start < SMALLEST_BATCH ? start + 1 : end));
    start += batches[batches.length - 1].length;
  }
  return batches;
}

/** An archive or a workbook may hold as many tables as a batch does. */
function isSmallTable({ name = "", size = Number.POSITIVE_INFINITY }: Pick<Input, "name" | "size">): boolean {
  const type = typeOfName(name);
  return size <= LARGEST_SMALL_BYTES && (type === "delimited" || type === "records" || type === "text");
}
