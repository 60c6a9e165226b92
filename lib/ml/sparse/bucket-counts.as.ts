// The loops of bucket-counts.ts. Every argument of type usize is an address.

const CELL: usize = 4;

/** Adds one to the bucket of each term. */
export function countTerms(terms: usize, end: usize, counts: usize, mask: u32): void {
  for (let term = terms; term < end; term += CELL) {
    const count = counts + (load<u32>(term) & mask) * CELL;
    store<u32>(count, load<u32>(count) + 1);
  }
}

/** The same, but once for a document. Beside each count lies the number of the last document that it took in. */
export function countDocument(terms: usize, end: usize, counts: usize, mask: u32, document: u32): void {
  for (let term = terms; term < end; term += CELL) {
    const count = counts + (load<u32>(term) & mask) * 2 * CELL;
    store<u32>(count, load<u32>(count) + <u32>(load<u32>(count, CELL) !== document));
    store<u32>(count, document, CELL);
  }
}
