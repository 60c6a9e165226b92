import fc from "fast-check";
import { expect, it } from "vitest";
import { columnKeys, snakeCase } from "../../../lib/datasets/header/keys.ts";

it.each([
  ["Chart Pos", "chart_pos"],
  ["track.album.release_date", "track_album_release_date"],
  ["msPlayed", "ms_played"],
  ["WeekID", "week_id"],
  ["ISRCCode", "isrc_code"],
  ["URIs", "uris"],
  ["YouTube Views", "youtube_views"],
  [" Loudness (dB) ", "loudness_db"],
  ["Ku\u0308nstler-URI", "künstler_uri"],
  ["İçerik", "içerik"],
  ["Год выпуска", "год_выпуска"],
  ["ディスク番号", "ディスク番号"],
  ["गीत का नाम", "गीत_का_नाम"],
  ["mo\u200bod", "mood"],
  ["__proto__", "proto"],
])("keys %j as %s", (name, key) => {
  expect(snakeCase(name)).toBe(key);
});

it("tells empty, repeated and colliding headers apart, and leaves a column the name that it has", () => {
  const header = ["", "Mood", "mood", "MOOD!", "mood_2", "#", "source"];
  expect(columnKeys(header, ["source"]).join(" ")).toBe("column_1 mood mood_3 mood_4 mood_2 column_6 source_2");
});

it("gives any header distinct keys", () => {
  const name = fc.string({ unit: fc.constantFrom("a", "A", "_2", "_", "column_1"), maxLength: 3 });
  fc.assert(
    fc.property(fc.array(name, { maxLength: 20, size: "max" }), (header) => {
      expect(new Set(columnKeys(header)).size).toBe(header.length);
    }),
    { seed: 1 },
  );
});
