import { expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { artistKey, creditedArtists, matchKey, titleKey, titlePieces } from "../../lib/text/identity.ts";

it("makes a key of the lead artist and the title, and none without either", () => {
  expect(matchKey("Walking Home (feat. Bo)", "The Night Porters & Cy")).toBe("nightporters|walkinhome");
  expect([matchKey("Rain", null), matchKey(null, "Ada"), matchKey("", "Ada")]).toEqual([null, null, null]);
});

it.each([
  ["Don’t Go, Señorita!", "dont go senorita"],
  ["Walkin' Home", "Walking Home"],
  ["Rain - 2011 Remaster", "Rain (Remastered)"],
  ["Rain feat. Bo (Pt. 2)", "Rain, Part 2"],
  ["Rain (with Bo)", "Rain"],
  ["Rain Featuring Bo", "Rain"],
  ["Rain (With You)", "Rain With You"],
  ["ＲＡＩＮ", "rain"],
  ["أَمْطـار", "امطار"],
  ["גֶּשֶׁם", "גשם"],
  ["가을".normalize("NFD"), "가을"],
])("gives %j the key of %j", (a, b) => expect(titleKey(a)).toBe(titleKey(b)));

it.each([
  ["Sing", "Sin"],
  ["Rain (Live)", "Rain"],
  ["Rain feat. Bo (Part 2)", "Rain"],
  ["Prelude in C# Minor", "Prelude in C Minor"],
  ["?", "!"],
  ["かき", "かぎ"],
])("keeps %j from %j", (a, b) => expect(titleKey(a)).not.toBe(titleKey(b)));

it.each([
  ["Ke$ha Featuring P!nk", ["kesha", "pink"]],
  ["Ada Lane, Jr. & Bo", ["adalanejr", "bo"]],
  ["Earth, Wind & Fire with The Waves", ["earthwindfire", "waves"]],
  ["Earth Wind and Fire", ["earthwindfire"]],
  ["Ada feat. Tyler, The Creator", ["ada", "tylerthecreator"]],
  ["Ada And Her Orchestra", ["ada"]],
  ["!!!", ["!!!"]],
])("finds in %j the artists %j", (credit, keys) => {
  expect(creditedArtists(credit)).toEqual(keys);
  expect(artistKey(credit)).toBe(keys[0]);
});

it("tells a title's asides apart", () => {
  const pieces = titlePieces('(Here Comes The) Rain, Pt. II [Club Mix] - From "Weather, Vol. 3"');
  expect(pieces.map(({ kind, folded }) => `${kind}: ${folded}`)).toEqual([
    "subtitle: here comes the",
    "main: rain",
    "sequel: part 2",
    "version: club mix",
    "label: from weather vol 3",
  ]);
});

it("reads only the start of an endless name", () => {
  expect(matchKey("(feat. ".repeat(100_000), "a".repeat(100_000))?.length).toBeLessThan(1002);
});

it("gives a plain name the key that the rules give it", () => {
  const random = new Random(1);
  const words = ["The", "Rain", "don't", "Walking", "pt", "2", "and", "X", "feat", "with", "duet", "Now", "'n'"];
  for (let round = 0; round < 500; round++) {
    const name = Array.from({ length: 1 + random.below(4) }, () => words[random.below(words.length)]).join(" ");
    // A full stop folds to nothing, and takes a name off the quick way.
    expect(matchKey(name, name), name).toBe(matchKey(`${name}.`, `${name}.`));
  }
});
