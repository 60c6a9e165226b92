import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

it("rejects R's bare NA and an empty list, and keeps any other stand-in as no song", async () => {
  const { rows, rejects } = await ingest(
    'title,lyrics\nA,NA\nB,[]\nC,"NA"\nD,"[\'Instrumental\']"\nNA,one rung more\n',
  );
  expect(rejects).toMatchObject([{ reason: "missing_lyrics" }, { reason: "missing_lyrics" }]);
  expect(rows).toMatchObject([
    { title: "C", is_song: false },
    { title: "D", is_song: false },
    { title: "NA", is_song: true },
  ]);
});
