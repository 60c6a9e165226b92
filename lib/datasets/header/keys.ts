/** `msPlayed`, `WeekID`, `Top10Hits` and `ISRCCode`, but not the plural in `URIs`. */
const CAMEL_CASE_BOUNDARY = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{N})(?=\p{Lu}\p{Ll})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;

/** A header or a nested path in lower snake case, in its own script. It is empty for a name without letters or digits. */
export function snakeCase(name: string): string {
  // In a name with spaces, a capital inside a word is a brand's, as in "YouTube Views".
  const spaced = name.includes(" ") ? name : name.replace(CAMEL_CASE_BOUNDARY, " ");
  const lower = spaced.normalize("NFKC").replaceAll("İ", "i").toLowerCase();
  return (lower.replace(/\p{Cf}/gu, "").match(WORD) ?? []).join("_");
}

/** A key for each column of a header, all distinct and none of them `reserved`. A nameless third column is `column_3`. */
export function columnKeys(header: readonly string[], reserved: readonly string[] = []): string[] {
  const keys = header.map((name, at) => snakeCase(name) || `column_${at + 1}`);
  return distinctNames([...reserved, ...keys]).slice(reserved.length);
}

/** The second `title` is `title_2`, unless another column is called that. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const lastCopies = new Map<string, number>();
  return names.map((name) => {
    let copy = (lastCopies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name}_${copy}`)) copy++;
    lastCopies.set(name, copy);
    return copy === 1 ? name : `${name}_${copy}`;
  });
}
