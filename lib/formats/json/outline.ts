import type { Chunks } from "../../bytes.ts";
import { type Key, type ValueType, walk } from "./walk.ts";

/** What the values at one place in a document are. The items of a list share one. */
export interface Outline extends Record<ValueType, number> {
  fields: Map<string, Outline>;
  items?: Outline;
  /** The values under keys that are whole numbers, or too many to be names. */
  entries?: Outline;
}

/** A list's first items stand for the rest. */
const SAMPLED_ITEMS = 1000;
const MOST_FIELDS = 2000;
const MOST_PLACES = 200_000;
export const WHOLE_NUMBER = /^\d+$/;

export async function outlineOf(text: Chunks): Promise<Outline> {
  const root = emptyOutline();
  const entered: Outline[] = [];
  let places = 0;
  let hasSeenEnough = false;

  function placeOf(parent: Outline, key: Key): Outline | undefined {
    const isItem = typeof key === "number";
    const known = isItem ? parent.items : parent.fields.get(key);
    if (known) return isItem && key >= SAMPLED_ITEMS ? undefined : known;
    if (!isItem && (WHOLE_NUMBER.test(key) || parent.fields.size >= MOST_FIELDS)) {
      parent.entries ??= emptyOutline();
      return parent.entries.object + parent.entries.list < SAMPLED_ITEMS ? parent.entries : undefined;
    }
    if (++places > MOST_PLACES) return undefined;
    const place = emptyOutline();
    if (isItem) parent.items = place;
    else parent.fields.set(key, place);
    return place;
  }

  function meet(path: readonly Key[], type: ValueType): "enter" | "skip" {
    hasSeenEnough ||= path.length === 2 && path[1] === SAMPLED_ITEMS;
    const place = path.length === 1 ? root : placeOf(entered[path.length - 2], path[path.length - 1]);
    if (!place || hasSeenEnough) return "skip";
    place[type]++;
    entered[path.length - 1] = place;
    return "enter";
  }

  for await (const _ of walk(text, { meet })) if (hasSeenEnough) break;
  return root;
}

export function merged(outlines: Outline[]): Outline {
  const whole = emptyOutline();
  const fields = new Map<string, Outline[]>();
  for (const outline of outlines) {
    for (const type of ["object", "list", "scalar"] as const) whole[type] += outline[type];
    for (const [key, field] of outline.fields) fields.get(key)?.push(field) ?? fields.set(key, [field]);
  }
  for (const [key, all] of fields) whole.fields.set(key, merged(all));
  for (const part of ["items", "entries"] as const) {
    const all = outlines.flatMap((outline) => outline[part] ?? []);
    if (all.length > 0) whole[part] = merged(all);
  }
  return whole;
}

/** The columns that an object would give, less those from inside its lists of objects. */
export function namesOf({ fields }: Outline): string[] {
  return [...fields].flatMap(([key, field]) => {
    if (field.object > 0) return namesOf(field).map((name) => `${key}.${name}`);
    return field.items?.object ? [] : [key];
  });
}

function emptyOutline(): Outline {
  return { object: 0, list: 0, scalar: 0, fields: new Map() };
}
