/** What people call the columns in Spanish, Portuguese, French, German and Italian. Accents do not count. */
export const TRANSLATED = {
  title: list(`
    título de la canción, nombre canción, nombre de canción, título da música, título da canção, nome da música,
    nome música, nome da canção, titre de la chanson, titre chanson, nom de la chanson, nom chanson, songtitel, liedtitel,
    titelname, titolo della canzone, titolo canzone, titolo del brano, titolo brano, nome canzone, título, titre, titel,
    titolo, canción, canção, música, faixa, chanson, morceau, lied, canzone, brano, traccia`),
  artist: list(`
    nombre del artista, nombre artista, nome do artista, nome artista, nom de l'artiste, nom artiste, künstlername,
    artista, artiste, künstler, kuenstler, künstlerin, interpret, interpretin, intérprete, artistas, artistes, artisti,
    interpreten, cantante, cantor, cantora, chanteur, chanteuse, sänger, banda, grupo, groupe, gruppo`),
  author: list("autor, auteur, autore"),
  name: list("nombre, nome, nom"),
  lyrics: list(`
    letra, letras, letra de la canción, letra canción, letra da música, letra música, letra da canção, letra completa,
    paroles, paroles de la chanson, parole, songtext, songtexte, liedtext, liedtexte, testo della canzone, testo canzone,
    testo del brano, testo, testi`),
  text: list("texto, texte"),
  album: list("nombre del álbum, nombre álbum, nome do álbum, nome álbum, nom album, titre de l'album, albumtitel"),
  genre: list(`
    género, género musical, genre musical, genere, genere musicale, musikrichtung, musikgenre, géneros, generi, estilo,
    estilo musical, stil, stile`),
  release: list(`
    año de lanzamiento, año lanzamiento, ano de lançamento, ano lançamento, année de sortie, année sortie,
    erscheinungsjahr, veröffentlichungsjahr, anno di uscita, anno di pubblicazione, año, anio, année, jahr, anno,
    fecha de lanzamiento, fecha lanzamiento, data de lançamento, data lançamento, date de sortie, date sortie,
    erscheinungsdatum, veröffentlichungsdatum, data di uscita, data di pubblicazione, lanzamiento, lançamento`),
  date: ["fecha", "datum", { name: "data", beside: ["título", "titolo", "artista", "música", "letra", "testo"] }],
  views: list("visitas, vistas, visualizaciones, visualizações, exibições, acessos, vues, aufrufe, visualizzazioni"),
  language: list("idioma, lengua, língua, langue, sprache"),
  duration: ["duración", "duração", "durée", "dauer", "länge", "spieldauer", "durata"].flatMap((name) =>
    ["ms", "s", "seg", "segundos", "sec", "secondes", "sek", "sekunden", "secondi", "min", "minutos", ""].map(
      (unit) => `${name} ${unit}`,
    ),
  ),
  country: list(
    "país, país de origen, país de origem, pays, land, herkunftsland, paese, nacionalidad, nacionalidade, nationalité, nazionalità",
  ),
  tags: list("etiquetas, géneros, generi, étiquettes, schlagwörter"),
};

function list(names: string): string[] {
  return names.split(",").map((name) => name.trim());
}
