/** Cuts a list, in its order, into runs of at most so many bytes and items. An item that is too large has a run of its own. */
export function nextFit<Item>(
  items: readonly Item[],
  bytesOf: (item: Item) => number,
  most: { bytes: number; items?: number },
): Item[][] {
  const runs: Item[][] = [];
  let room = 0;
  for (const item of items) {
    const [last, bytes] = [runs.at(-1), bytesOf(item)];
    if (last && last.length !== most.items && bytes <= room) last.push(item);
    else {
      runs.push([item]);
      room = most.bytes;
    }
    room -= bytes;
  }
  return runs;
}
