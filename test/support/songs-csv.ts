/** A small file of songs, one per title, each with lyrics that span lines. Its languages spare loading the detector. */
export function songsCsv(...titles: string[]) {
  const rows = titles.map((title) => `${title},Low Tide,pop,en,"about ${title}\nand more"\n`);
  return `title,artist,genre,language,lyrics\n${rows.join("")}`;
}
