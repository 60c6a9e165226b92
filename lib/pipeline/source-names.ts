import { InputError } from "../errors.ts";
import { allVersions, type Manifest, type PublishedSource } from "../lake/manifest.ts";

const NAMES_SHOWN = 10;

/** A shell on macOS completes accents in another spelling than the one that was landed. */
export function spelledAsLanded(manifest: Manifest, given: string): string {
  const isKnown =
    allVersions(manifest).some(isNamed(given)) || manifest.removals.some(({ source }) => source === given);
  return isKnown ? given : given.normalize("NFC");
}

/** A name stands for one source, or for all those of an archive. */
export function isNamed(name: string): (source: PublishedSource) => boolean {
  return (source) => source.name === name || source.uploadKey === name;
}

/** The sources that the names stand for. A name that stands for none is an error. */
export function sourcesNamed(manifest: Manifest, given: readonly string[]): PublishedSource[] {
  const tests = given.map((name) => {
    const test = isNamed(spelledAsLanded(manifest, name));
    if (!manifest.sources.some(test)) throw noSuchSource(name, manifest);
    return test;
  });
  return manifest.sources.filter((source) => tests.some((test) => test(source)));
}

export function noSuchSource(name: string, { sources }: Manifest): InputError {
  const names = sources.slice(0, NAMES_SHOWN).map((source) => `"${source.name}"`);
  if (sources.length > NAMES_SHOWN) names.push(`${sources.length - NAMES_SHOWN} more`);
  return new InputError(
    `The lake has no source "${name}". ${names.length > 0 ? `It has ${names.join(", ")}.` : "It is empty."}`,
  );
}
