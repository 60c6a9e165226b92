const NAME_OF = "nombre|nome|nom|titulo|titre|titolo";
const SONG = "cancion|cancao|musica|faixa|pista|tema|chanson|morceau|piste|musique|canzone|brano|traccia";
const RELEASED = "lanzamiento|publicacion|estreno|salida|lancamento|publicacao|sortie|parution|uscita|pubblicazione";

/** What people call the columns in Spanish, Portuguese, French, German and Italian, and the commonest in Russian, Korean, Japanese and Chinese. Accents do not count. */
export const TRANSLATED = {
  title: [
    phrase(NAME_OF, SONG),
    ...list(`
    título de la canción, nombre canción, nombre de canción, título da música, título da canção, nome da música,
    nome música, nome da canção, titre de la chanson, titre chanson, nom de la chanson, nom chanson, songtitel, liedtitel,
    titelname, titolo della canzone, titolo canzone, titolo del brano, titolo brano, nome canzone, título, titre, titel,
    titolo, canción, canção, música, faixa, chanson, morceau, lied, canzone, brano, traccia,
    название песни, название трека, песня, трек, название, 곡명, 곡 제목, 노래 제목, 제목, 曲名, 楽曲名, タイトル, 歌曲名称, 歌曲名, 歌曲`),
  ],
  artist: [
    phrase(NAME_OF, "artistas?|artistes?|cantante|cantora?|banda|grupo|groupe|interprete"),
    ...list(`
    nombre del artista, nombre artista, nome do artista, nome artista, nom de l'artiste, nom artiste, künstlername,
    artista, artiste, künstler, kuenstler, künstlerin, interpret, interpretin, intérprete, artistas, artistes, artisti,
    interpreten, cantante, cantor, cantora, chanteur, chanteuse, sänger, banda, grupo, groupe, gruppo,
    исполнитель, артист, 가수명, 가수, 아티스트, 아티스트명, アーティスト, 歌手名, 歌手`),
  ],
  author: list("autor, auteur, autore"),
  name: list("nombre, nome, nom"),
  lyrics: [
    phrase("letras?|paroles|testo", SONG),
    ...list(`
    letra, letras, letra de la canción, letra canción, letra da música, letra música, letra da canção, letra completa,
    paroles, paroles de la chanson, parole, songtext, songtexte, liedtext, liedtexte, testo della canzone, testo canzone,
    testo del brano, testo, testi, текст песни, 가사, 歌詞, 歌词`),
  ],
  text: list("texto, texte, текст"),
  album: list(
    "nombre del álbum, nombre álbum, nome do álbum, nome álbum, nom album, titre de l'album, albumtitel, альбом, 앨범, 앨범명, アルバム, 专辑",
  ),
  genre: list(`
    género, género musical, genre musical, genere, genere musicale, musikrichtung, musikgenre, géneros, generi, estilo,
    estilo musical, stil, stile, жанр, 장르, ジャンル, 流派`),
  release: [
    phrase("ano|anio|annee|anno", RELEASED),
    ...list(`
    año de lanzamiento, año lanzamiento, ano de lançamento, ano lançamento, année de sortie, année sortie,
    erscheinungsjahr, veröffentlichungsjahr, anno di uscita, anno di pubblicazione, año, anio, année, jahr, anno,
    fecha de lanzamiento, fecha lanzamiento, data de lançamento, data lançamento, date de sortie, date sortie,
    erscheinungsdatum, veröffentlichungsdatum, data di uscita, data di pubblicazione, lanzamiento, lançamento,
    год выпуска, 발매일, 発売日, 发行时间`),
    phrase("fecha|data|date", RELEASED),
  ],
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

/** Two nouns, with or without "of the" between them, as in `nombre_cancion` and "Titre de la chanson". */
function phrase(first: string, second: string): RegExp {
  return new RegExp(`^(?:${first})(?:d[aeiou]?|del|dela|dell[ao]?)?(?:${second})$`);
}

function list(names: string): string[] {
  return names.split(",").map((name) => name.trim());
}
