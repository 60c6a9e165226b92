/** What pandas, R, SQL, Python and people write where there is no value, or a list is empty. */
const NO_VALUE =
  /^(?:#?n\/?a|<na>|nan|nat|null|none|nil|undefined|not available|\\n|[-–—?]+|(?:set|frozenset|list|c)?\(\)|character\(0\)|\[\s*\]|\{\s*\})$/i;

/** For columns where such a word cannot be meant. A song or a band may well be called "None". */
export function saysNoValue(cell: string): boolean {
  return NO_VALUE.test(cell);
}
