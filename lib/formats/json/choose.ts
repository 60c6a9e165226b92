import { shorten } from "../../text/shorten.ts";
import { merged, namesOf, type Outline } from "./outline.ts";
import { EACH, type Inherited, inheritedBy, type Parent, type Path } from "./parents.ts";

/** How well some names suit a kind of file, or undefined if they suit none. */
export type Rate = (names: readonly string[]) => { priority: number; columns: number } | undefined;

/** A place in a document that may hold its records. */
export interface Place extends Parent {
  inherited: Inherited[];
  rating: ReturnType<Rate>;
}

/** What APIs and exports call their list of records. */
const LIST_NAME = /^(?:songs?|tracks?|items|data|results|records|rows|entries|hits|scrobbles|plays|audio_features)$/i;
const COLLECTION_NAME = /^(?:albums?|artists?|playlists?|episodes|shows)$/i;

/** Every object of a document that may be a record, the likeliest first. */
export function placesIn(root: Outline, rate: Rate): Place[] {
  const places: Place[] = [];

  function visit(outline: Outline, path: Path, parents: Parent[], isInRecord: boolean): void {
    const values = valuesOfMap(outline, rate);
    if (outline.items) visit(outline.items, [...path, EACH], parents, isInRecord);
    if (values) visit(values, [...path, EACH], parents, isInRecord);
    if (values || outline.fields.size === 0) return;
    const here = { path, outline };
    const inherited = inheritedBy(here, parents);
    // Last.fm's "#text" is the name of an artist or the address of an image, and never lyrics.
    const rating = rate([
      ...namesOf(outline).filter((name) => name !== "#text"),
      ...inherited.map(({ column }) => column),
    ]);
    const isPlausible = isNamedList(path) || parents.length === 0 || (!isInRecord && (rating?.columns ?? 0) > 1);
    places.push({ ...here, inherited, rating: isPlausible ? rating : undefined });
    const isRecord = isInRecord || (isPlausible && rating !== undefined && isList(path));
    for (const [key, field] of outline.fields) visit(field, [...path, key], [...parents, here], isRecord);
  }

  visit(root, [EACH], [], false);
  const ranks = new Map(places.map((place) => [place, rankOf(place)]));
  return places.sort((a, b) => firstDifference(ranks.get(b) ?? [], ranks.get(a) ?? []));
}

/** An album or a playlist may pass for a track, so a list that is called one of records goes before what holds it. */
function rankOf({ path, outline, rating }: Place): number[] {
  const isOfUse = rating !== undefined || isList(path);
  return [
    rating?.priority ?? 0,
    Number(isNamedList(path)),
    Number(isOfUse),
    -path.length,
    rating?.columns ?? 0,
    outline.object,
  ];
}

function firstDifference(one: number[], another: number[]): number {
  return one.map((value, at) => value - another[at]).find((difference) => difference !== 0) ?? 0;
}

/** A path's first step is the document itself. */
export function isList(path: Path): boolean {
  return path.length > 1 && path.at(-1) === EACH;
}

function isNamedList(path: Path): boolean {
  return isList(path) && LIST_NAME.test(path.findLast((step) => step !== EACH) ?? "");
}

/** The values of an object whose keys are data, such as row numbers, titles or dates, and not the names of fields. */
export function valuesOfMap({ fields, entries }: Outline, rate: Rate): Outline | undefined {
  const values = [...fields.values(), ...(entries ? [entries] : [])];
  const recordOf = (value: Outline): Outline => (value.object > 0 ? value : (value.items ?? value));
  const filled = values.filter((value) => recordOf(value).object > 0);
  if (filled.length === 0 || values.some((value) => value.object + value.list === 0)) return undefined;
  if (
    [...fields.keys()].some((key) => LIST_NAME.test(key) || COLLECTION_NAME.test(key)) &&
    !entries &&
    fields.size < 20
  )
    return undefined;
  const whole = merged(values);
  if (entries) return whole;
  const keys = recordOf(whole).fields.size;
  const areAlike = filled.every((value) => recordOf(value).fields.size * 2 > keys);
  return filled.length > 1 && areAlike && !rate(namesOf({ ...whole, fields })) ? whole : undefined;
}

/** A path as jq writes it, without the first dot. */
export function shown(path: Path): string {
  const steps = path.slice(1).map((step) => (step === EACH ? "[]" : `.${shorten(step)}`));
  return JSON.stringify(steps.join("").replace(/^\.|(?<=.)\[\]$/g, "") || ".");
}
