import { expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { linkSpellings } from "../../../lib/studies/works/link.ts";
import { Spellings } from "../../../lib/studies/works/spellings.ts";

/** Each inner list is one song, as "title ~ artist". No two lists are the same song. */
const CATALOGUE = [
  ["Paper Moons ~ Ada Lane", "Paper Moons - 2011 Remaster ~ ADA LANE", "Paper Moons (Live at the Hall) ~ Ada Lane"],
  ["Paper Moons ~ Bo Hill", "Paper Moons [Cy's Club Mix] ~ Bo Hill feat. Cy", "Paper Moons Remix ~ Bo Hill"],
  ["Paper Moons ~ Ada", "Ada - Paper Moons (Official Video) ~ Ada"],
  ["Paper Moons ~ Ada Lane, Jr.", "Paper Moons ~ Ada Lane Jr"],
  ["Paper Moons ~ Ada Lane Tribute Band"],
  ["Paper Moons ~ Dee Stone feat. Cy"],
  ["Paper Moons (Reprise) ~ Ada Lane"],
  ["Paper Moons Again ~ Ada Lane"],
  ["Harbour ~ Ada Lane", "Harbour (Take Me Home) ~ Ada Lane", "Harbour Take Me Home ~ Ada Lane"],
  ["(I Can't Find My) Way Back ~ Ada Lane", 'Way Back - From "The Long Road, Part 2" ~ Ada Lane'],
  ["Vola (Nel Cielo Blu) ~ Ada Lane", "Nel Cielo Blu (Vola) ~ Ada Lane"],
  ["Long Road (Part 1) ~ Ada Lane", "Long Road, Pt. I ~ Ada Lane", "Long Road ~ Ada Lane"],
  ["Long Road (Part 2) ~ Ada Lane", "Long Road - Pt. II ~ Ada Lane", "Long Road Part Two (Live) ~ Ada Lane"],
  ["Long Road (Part 3 Remix) ~ Ada Lane"],
  ["Long Road (Day 4) ~ Ada Lane"],
  ["Chronicle VIII ~ Ada Lane"],
  ["Chronicle XIII ~ Ada Lane"],
  ["Summer of 1968 ~ Ada Lane"],
  ["Summer of 1969 ~ Ada Lane"],
  ["Sonata No. 5 ~ Ada Lane"],
  ["Sonata No. 5: I. Allegro ~ Ada Lane", "Sonata No. 5 - I. Allegro - Live ~ Ada Lane"],
  ["Sonata No. 5: II. Adagio ~ Ada Lane"],
  ["Untitled ~ Ada Lane"],
  ["Untitled (Morning) ~ Ada Lane"],
  ["Garden (Morning) ~ Ada Lane"],
  ["Garden (Evening) ~ Ada Lane"],
  ["Come Along ~ The Waves", "Come Along/Something Else ~ Waves", "Come Along - Mono ~ Waves, The"],
  ["Something Else ~ The Waves"],
  ["Only Side ~ The Waves", "Unknown Side / Only Side ~ The Waves"],
  ["Green Door ~ The Waves", "Green Door b/w Blue Gate ~ The Waves", "Green Door - Live, Vol. 2 ~ The Waves"],
  ["Green Door, Vol. 2 ~ The Waves"],
  ["The Boxer ~ The Waves", "Boxer, The ~ The Waves"],
  ["24 ~ The Waves"],
  ["24/7 ~ The Waves"],
  [
    "Duet ~ Ada Lane & Bo Hill",
    "Duet ~ Bo Hill and Ada Lane",
    "Duet ~ Ada Lane/Bo Hill",
    "Duet (with Ada Lane) ~ Bo Hill",
  ],
  ["Guest Spot ~ Ada Lane Featuring Bo Hill", "Guest Spot ~ Bo Hill"],
  ["Amen ~ Ada Lane Featuring Bo Hill"],
  ["Amen ~ Bo Hill Featuring Dee Stone"],
  ["Rich Town ~ Darren Holt John Oakes", "Rich Town ~ Holt & Oakes", "Rich Town ~ Darren Holt & John Oakes"],
  ["Haze ~ The Jim Hendry Experience", "Haze ~ Jim Hendry", "Haze ~ Hendry, Jim"],
  ["Haze ~ Prince"],
  ["Haze ~ Dee Stone & Bo Hill"],
  ["Haze ~ Dee Hill"],
  ["Haze ~ Hill Dee"],
  ["Haze ~ Maria Jones"],
  ["Haze ~ Marie Jones"],
  ["Haze ~ Prince Royce"],
  ["Haze ~ Bryan Adams"],
  ["Haze ~ Ryan Adams"],
  ["Haze ~ Artist 1"],
  ["Haze ~ Artist 11"],
  ["Haze ~ Nova (UK)"],
  ["Haze ~ Nova (US)"],
  ["Haze ~ Peter, Paul & Mary", "Haze ~ Peter Paul and Mary"],
  ["Haze ~ Peter & Gordon"],
  ["People ~ Barbara Strand", "People ~ Barbra Strand"],
  ["Unforgettable Evening ~ Ada Lane", "Unforgetable Evening (Live) ~ Ada Lane"],
  ["Keep Dancing ~ Ada Lane", "Keep Dancin' ~ Ada Lane", "Keep Dancnig ~ Ada Lane"],
  ["One Moment ~ Ada Lane", "One Mometn ~ Ada Lane"],
  ["Nothing Compares 2 U ~ Ada Lane", "Nothing Compares To You ~ Ada Lane"],
  ["D**n Weather ~ Ada Lane", "Darn Weather ~ Ada Lane"],
  ...[
    "Night",
    "Light",
    "Silver",
    "Sliver",
    "Month",
    "Mouth",
    "Lover",
    "Lovers",
    "He Loves Me",
    "She Loves Me",
    "Good Life",
    "Good Wife",
    "Mi Hermano",
    "Mi Hermana",
  ].map((title) => [`${title} ~ Ada Lane`]),
  ["Группа крови ~ Кино", "ГРУППА КРОВИ (Live) ~ КИНО", "Група крови ~ Кино"],
  ["Группа крови ~ Алиса"],
  ["봄날 ~ 방탄소년단", "봄날 (Spring Day) ~ 방탄소년단 (Bangtan)"],
  ["봄비 ~ 방탄소년단"],
  ["夜に駆ける ~ ヨアソビ", "夜に駆ける（ライブ） ~ ヨアソビ"],
  ["朝に駆ける ~ ヨアソビ"],
  ["? ~ !!!", "? (Live) ~ !!!"],
  ["! ~ !!!"],
];

/** Each name is from a file of its own, unless they are `together`. */
function worksOf(names: string[], together = false) {
  const spellings = new Spellings();
  const numbers = names.map((name, at) => {
    const [title, artist] = name.split(" ~ ");
    return spellings.add(title, artist, null, together ? 0 : at);
  });
  const { workOfKey } = linkSpellings(spellings);
  const works = new Map<number, string[]>();
  for (const [at, name] of names.entries()) {
    const work = workOfKey[spellings.keyOf(numbers[at])];
    works.set(work, [...(works.get(work) ?? []), name]);
  }
  return sorted([...works.values()]);
}

function sorted(works: string[][]) {
  return works.map((names) => names.toSorted().join(" | ")).sort();
}

it.each([1, 2, 3])("finds the songs of a hard catalogue, in order %i", (seed) => {
  expect(worksOf(new Random(seed).shuffle(CATALOGUE.flat()))).toEqual(sorted(CATALOGUE));
});

it.each([
  ["a duet", "Rain ~ Ada Lane", "Rain ~ Ada Lane & Bo Hill", "Rain ~ Bo Hill"],
  ["a bare title", "Rain (Morning) ~ Ada", "Rain ~ Ada", "Rain (Evening) ~ Ada"],
  ["a double A-side", "Rain ~ Ada", "Rain/Shine ~ Ada", "Shine ~ Ada"],
  ["a shared B-side", "Rain/Shine ~ Ada", "Shine ~ Ada", "Snow/Shine ~ Ada"],
  ["a misspelling", "Monday Night ~ Ada", "Monday Xight ~ Ada", "Monday Light ~ Ada"],
])("does not chain two songs through %s", (_, first, between, last) => {
  const works = worksOf([first, between, last]);
  expect(works).toHaveLength(2);
  expect(works.filter((work) => work.includes(first) && work.split(" | ").includes(last))).toEqual([]);
  expect(worksOf([last, between, first])).toEqual(works);
});

it.each([
  ["One ~ Ada", "The One ~ Ada"],
  ["Give A Little More ~ Ada", "Never Say Die (Give A Little More) ~ Ada"],
  ["Quiet Night Of Stars ~ Ada", "Quiet Nights Of Stars ~ Ada"],
  ["Rain ~ Bryan Hill", "Rain ~ Brian Hill"],
])("takes %j and %j for two songs only where one file has both", (...names) => {
  expect([worksOf(names).length, worksOf(names, true).length]).toEqual([1, 2]);
});

it("keeps apart what one file has as two songs, although another file spells one of them otherwise", () => {
  const spellings = new Spellings();
  const [one, theOne] = [spellings.add("One", "Ada & Bo", null, 0), spellings.add("The One", "Ada", null, 0)];
  spellings.add("One", "Ada", null, 1);
  const { workOfKey } = linkSpellings(spellings);
  expect(workOfKey[spellings.keyOf(one)]).not.toBe(workOfKey[spellings.keyOf(theOne)]);
});

it("finds a song among many of its artist, and among many of its title", () => {
  const many = Array.from({ length: 300 }, (_, at) => [`Study ${at} ~ Ada Lane`, `Harbour Lights ~ Band ${at}`]).flat();
  const song = ["Harbour Lights ~ Ada Lane", "Harbour Lihgts ~ Ada Lane", "Harbour Lights ~ Bo & Ada Lane"];
  expect(worksOf([...many, ...song])).toEqual(sorted([...many.map((name) => [name]), song]));
});

it("keeps a key that other rules stored, and links it to today's", () => {
  const spellings = new Spellings();
  for (const stored of ["stored key", null]) spellings.add("Rain", "Ada", stored, 0);
  expect([spellings.keyText(0), spellings.keyText(1)]).toEqual(["stored key", "ada|rain"]);
  expect([...linkSpellings(spellings).workOfKey]).toEqual([0, 0]);
});
