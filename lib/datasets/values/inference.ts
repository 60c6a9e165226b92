export type InferredType = "boolean" | "bigint" | "double" | "date" | "timestamp" | "string";

/** A leading zero or a plus sign marks a code. Sixteen digits may be more than a double, and so pandas or R, can hold. */
const INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
/** An exponent needs a point or a sign, since 12e3 is as likely a piece of a hash. */
const DECIMAL = /^-?(?:(?:0|[1-9]\d{0,14})?\.\d{1,20}(?:e[-+]?\d{1,2})?|[1-9]e[-+]\d{1,2})$/i;
/** Thousands, in Western or Indian groups. */
const GROUPED = /^-?[1-9](?:\d{0,2}(?:,\d{3}){0,3}|\d?(?:,\d\d){1,5}),\d{3}$/;
const BOOLEAN = /^(?:true|false)$/i;
const DATE = /^\d{4}-\d\d-\d\d$/;
const TIMESTAMP = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3}0*)?)?(?:Z|\+00:?00)?$/;

/** The narrowest type that loses nothing of a filled, trimmed cell. */
export function typeOfCell(cell: string): InferredType {
  if (INTEGER.test(cell) || GROUPED.test(cell)) return "bigint";
  if (DECIMAL.test(cell)) return "double";
  if (BOOLEAN.test(cell)) return "boolean";
  if (DATE.test(cell)) return isDay(cell) ? "date" : "string";
  return TIMESTAMP.test(cell) && isDay(cell.slice(0, 10)) ? "timestamp" : "string";
}

/** The narrowest type that holds the values of both. */
export function commonType(a: InferredType, b: InferredType): InferredType {
  if (a === b) return a;
  const pair = [a, b].sort().join();
  return pair === "bigint,double" ? "double" : pair === "date,timestamp" ? "timestamp" : "string";
}

/** Finds a column's type from its filled cells. */
export class TypeInference {
  private narrowest: InferredType | undefined;
  private mostCommas = 0;

  add(cell: string): void {
    if (this.narrowest === "string") return;
    const type = typeOfCell(cell);
    this.narrowest = commonType(this.narrowest ?? type, type);
    if (type === "bigint" && cell.includes(","))
      this.mostCommas = Math.max(this.mostCommas, cell.split(",").length - 1);
  }

  /** 1,234 may be a decimal comma's fraction, unless another cell has two commas. */
  get type(): InferredType {
    return this.mostCommas === 1 ? "string" : (this.narrowest ?? "string");
  }
}

/** A cell as a query would give it from a column of this type, or undefined if it does not fit. */
export function readInferred(cell: string, type: InferredType): string | number | boolean | undefined {
  if (type === "string") return cell;
  if (commonType(typeOfCell(cell), type) !== type) return undefined;
  if (type === "boolean") return cell.toLowerCase() === "true";
  if (type === "date") return cell;
  if (type !== "timestamp") return Number(cell.replaceAll(",", ""));
  const time = cell.slice(11).replace(/Z|\+.*/, "") || "00:00";
  return new Date(`${cell.slice(0, 10)}T${time}Z`).toISOString().replace("T", " ").replace("Z", "");
}

function isDay(date: string): boolean {
  const time = Date.parse(date);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(date);
}
