import { isDeepStrictEqual } from "node:util";
import type { Properties } from "../support/aws/resources.ts";

// Each comparison lists what today's code has lost or changed. What it has added is no difference.

/** Allows for sums that are taken in another order, and for weights of 32 bits. */
const ROUNDING = 1e-6;

/** Enough to see a pattern in, where a whole table differs. */
const MOST_SHOWN = 20;

const typeOf = (value: unknown) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Where today's JSON does not hold the released value. */
export function changedValues(released: unknown, today: unknown, tolerance = ROUNDING) {
  function* changes(was: Properties, is: Properties, path: string): Generator<string> {
    const type = typeOf(was) === typeOf(is) && typeOf(was);
    if (type === "array" && was.length !== is.length) {
      yield `${path} had ${was.length} items and has ${is.length}`;
    } else if (type === "array" || type === "object") {
      for (const key of Object.keys(was)) yield* changes(was[key], is[key], `${path}.${key}`);
    } else if (type === "number" ? Math.abs(was - is) > tolerance : was !== is) {
      yield `${path} was ${JSON.stringify(was)} and is ${JSON.stringify(is)}`;
    }
  }
  return [...changes(released, today, "$")].slice(0, MOST_SHOWN);
}

/** The keys, at any depth, that today's JSON lacks or gives another type. The items of an array count as one. */
export function missingKeys(released: unknown, today: unknown) {
  const present = new Set(keysOf(today, "$"));
  return [...new Set(keysOf(released, "$"))].filter((key) => !present.has(key));
}

function keysOf(value: Properties, path: string): string[] {
  const type = typeOf(value);
  if (type === "null") return [path];
  const keys = [path, `${path}: ${type}`];
  if (type === "array") return keys.concat(value.flatMap((item: unknown) => keysOf(item, `${path}[]`)));
  if (type === "object") return keys.concat(Object.keys(value).flatMap((key) => keysOf(value[key], `${path}.${key}`)));
  return keys;
}

/**
 * Per type of resource that holds state, what must not change: the properties for which CloudFormation makes a new
 * resource, and those by which a table finds the files that it has.
 */
const FIXED_PROPERTIES: Record<string, string[]> = {
  "AWS::S3::Bucket": ["BucketName", "BucketNamePrefix", "BucketNamespace"],
  "AWS::Glue::Database": ["CatalogId", "DatabaseName", "DatabaseInput.Name"],
  "AWS::Glue::Table": [
    "CatalogId",
    "DatabaseName",
    "Name",
    "TableInput.Name",
    "TableInput.PartitionKeys",
    "TableInput.StorageDescriptor.Location",
  ],
};

export const STATEFUL_TYPES = Object.keys(FIXED_PROPERTIES);

/** Templates by the name of their stack. */
export type Templates = Record<string, { Resources: Record<string, Properties> }>;

/** What deploying today's templates over the released ones would do to a bucket, a database or a table. */
export function lostResources(released: Templates, today: Templates) {
  return Object.entries(released).flatMap(([stack, { Resources }]) =>
    Object.entries(Resources)
      .filter(([, { Type }]) => STATEFUL_TYPES.includes(Type))
      .flatMap(([id, was]) => harmTo(was, today[stack]?.Resources[id]).map((harm) => `${stack}/${id}: ${harm}`)),
  );
}

function harmTo(was: Properties, is: Properties) {
  if (is?.Type !== was.Type) return ["removed"];
  const at = (resource: Properties, path: string) => path.split(".").reduce((value, key) => value?.[key], resource);
  const columnsOf = (resource: Properties): string[] =>
    (at(resource, "Properties.TableInput.StorageDescriptor.Columns") ?? []).map(
      ({ Name, Type }: Properties) => `${Name} ${Type}`,
    );
  const fixed = ["DeletionPolicy", ...FIXED_PROPERTIES[was.Type].map((path) => `Properties.${path}`)];
  return [
    ...fixed.filter((path) => !isDeepStrictEqual(at(was, path), at(is, path))).map((path) => `${path} changed`),
    ...columnsOf(was)
      .filter((column, place) => columnsOf(is)[place] !== column)
      .map((column) => `column ${column} is not in its place`),
  ];
}

/** What a `--help` page offers: its commands, and its flags with whether they take a value and with their choices. */
export function offeredBy(help: string) {
  const entries = help.split(/\n(?= {2}\S|\S)/).map((entry) => entry.replace(/\s+/g, " "));
  const flags = entries.flatMap((entry) => {
    const [, short, long, value] = /^ (?:(-\w), )?(--[\w-]+)( <)?/.exec(entry) ?? [];
    if (!long) return [];
    const choices = /\(choices: ((?:"[^"]+"(?:, )?)+)/.exec(entry)?.[1].match(/"[^"]+"/g) ?? [];
    return [value ? `${long} VALUE` : long, ...(short ? [short] : []), ...choices.map((choice) => `${long} ${choice}`)];
  });
  const commands = [...(/^Commands:\n(.*?)(\n\n|$(?!\n))/ms.exec(help)?.[1] ?? "").matchAll(/^ {2}([\w-]+)/gm)];
  return { flags, commands: commands.map(([, name]) => name).filter((name) => name !== "help") };
}

/** The names, of types too, that a `.d.ts` file exports. */
export function exportedBy(declarations: string) {
  return (
    declarations.match(/(?<=^export (type )?\{[^}]*)\w+(?=\s*[,}])|(?<=^export (declare )?(?!declare )\w+ )\w+/gm) ?? []
  );
}
