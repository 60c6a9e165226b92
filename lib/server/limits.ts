/** What one request may ask for. docs/explorer.md lists them. */
export const LIMITS = {
  sqlSeconds: 30,
  sqlRows: 100_000,
  sqlCharacters: 64_000_000,
  top: 1000,
  terms: 50,
  /** A view's URL holds its SQL or its lyrics. */
  headerBytes: 128_000,
  jsonBytes: 1_000_000,
  uploadBytes: 2_000_000_000,
} as const;
