import { contentOf, digest, type Kind, type PublishedSource } from "../../lake/manifest.ts";
import type { ModelCard } from "../study.ts";

export const LINKED_KINDS: readonly Kind[] = ["songs", "charts", "tracks", "plays"];

/** Stands for the rows that the study links. A rebuild that changes no row leaves it as it is. */
export function linkedSources(sources: readonly PublishedSource[]): string {
  return digest(sources.filter(({ kind }) => kind && LINKED_KINDS.includes(kind)).map(contentOf));
}

/** After `--studies none` or a failed training, the links are those of earlier files. */
export function areLinksStale(card: ModelCard | undefined, sources: readonly PublishedSource[]): boolean {
  return card !== undefined && card.details?.sources !== linkedSources(sources);
}
