/** One value that is costly to make, kept for as long as it is asked for under the same key. */
export class Latest<Value> {
  private kept?: { key: string; value: Promise<Value> };

  /** Calls that overlap share one load. One that fails is not kept. */
  get(key: string, load: () => Promise<Value>): Promise<Value> {
    if (this.kept?.key === key) return this.kept.value;
    const kept = { key, value: load() };
    this.kept = kept;
    kept.value.catch(() => this.kept === kept && this.clear());
    return kept.value;
  }

  clear(): void {
    this.kept = undefined;
  }
}
