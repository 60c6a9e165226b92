import { expect, it } from "vitest";
import { columnLines } from "../../lib/cli/show-columns.ts";

it("names the mapped columns, the keys of extra and the dropped columns", () => {
  const columns = Object.entries({ Title: "title", Text: "lyrics", "Chart Pos": "extra", "Added By": null });
  expect(columnLines(columns.map(([name, as]) => ({ name, as })))).toEqual([
    "  mapped: title, Text as lyrics",
    "  kept in extra: chart_pos",
    "  dropped: Added By",
  ]);
});

it("counts the names that it has no room for", () => {
  const columns = Array.from({ length: 1200 }, (_, at) => ({ name: `c${at}`, as: "extra" }));
  expect(columnLines(columns, 12)).toEqual(["  kept in extra: c0, c1, c2 and 1,197 more"]);
});
