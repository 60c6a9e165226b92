import { expect, it } from "vitest";
import { isArtist } from "../../lib/text/non-artists.ts";

it.each([
  "Genius English Translations",
  "Genius Romanizations",
  "Genius Traducciones al Español",
  "Genius Türkçe Çeviriler",
  "Genius Trke eviri",
  "Genius Deutsche bersetzungen",
  "Genius Svenska Översättningar",
  "Polskie tłumaczenia Genius",
  "Various Artists",
])("%s is no artist", (credit) => {
  expect(isArtist(credit)).toBe(false);
});

it.each(["Perfume Genius", "GZA/Genius", "boygenius", "Genius of Time", "Translator", "Unknown Mortal Orchestra"])(
  "%s is one",
  (credit) => {
    expect(isArtist(credit)).toBe(true);
  },
);
