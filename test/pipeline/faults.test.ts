import { expect, it } from "vitest";
import { expectExactTablesUnderFaults } from "./fault-runs.ts";

// `npm run test:faults` goes on until every call and every task has met each kind of fault.
it("ends 20 runs with exactly the fault-free tables, after faults of every kind", async () => {
  const { injected } = await expectExactTablesUnderFaults(20);
  for (const kind of ["stall", "fails", "loses its answer", "times out", "is repeated"]) {
    expect([...injected]).toContainEqual(expect.stringContaining(kind));
  }
});
