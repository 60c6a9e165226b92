import { expect, it } from "vitest";
import { EXPORTIFY } from "../../../lib/datasets/header/exportify.ts";
import { matchHeader } from "../../../lib/datasets/header/match.ts";

/** The kind, then `column=name` for each column that was found. */
function match(header: string, map = {}) {
  const names = header.split(",");
  const found = matchHeader(names, map);
  return found && [found.kind, ...[...found.positions].map(([column, at]) => `${column}=${names[at]}`)].join(" ");
}

it.each([
  ["artist,song,link,text", "songs title=song artist=artist lyrics=text"],
  [
    "index,Song Name,artist_name,label,track_genre,Lyric",
    "songs title=Song Name artist=artist_name genre=track_genre lyrics=Lyric",
  ],
  ["ALink,SName,SLink,Lyric,language", "songs title=SName artist=ALink language=language lyrics=Lyric"],
  ["year,pos,title,artist,tags,lyrics", "songs title=title artist=artist year=year lyrics=lyrics"],
  ["date,rank,song,artist,tempo,lyrics", "songs title=song artist=artist year=date lyrics=lyrics"],
  ["lyrics_url,cleaned_lyrics,raw_lyrics,lyricist", "songs lyrics=raw_lyrics"],
  [",song_name,further_clean_text", "songs title=song_name lyrics=further_clean_text"],
  [
    "WeekID,Week Position,Song,Performer,SongID,Peak Position",
    "charts week=WeekID rank=Week Position title=Song artist=Performer peak_rank=Peak Position",
  ],
  [
    "chart_week,current_week,title,performer,wks_on_chart",
    "charts week=chart_week rank=current_week title=title artist=performer weeks_on_chart=wks_on_chart",
  ],
  ["Spotify URI,Track Name,Artist Name,Added By", "tracks track_id=Spotify URI title=Track Name artists=Artist Name"],
  ["id,name,artists,duration_ms", "tracks track_id=id title=name artists=artists duration_ms=duration_ms"],
  ["PARÇA ADI,Album Artist Name(s),TEMPO", "tracks title=PARÇA ADI tempo=TEMPO"],
  [
    "mbid,artist_lastfm,artist_mb,country_mb,tags_mb",
    "artists source_id=mbid name=artist_mb country=country_mb tags=tags_mb",
  ],
  ["spotify_id,name,genres,popularity", "artists source_id=spotify_id name=name tags=genres"],
  ["id,title,artist", undefined],
  ["title,artist,country", undefined],
  ["Título,Artista,Género,Año,Letra", "songs title=Título artist=Artista genre=Género year=Año lyrics=Letra"],
  ["nome_musica,cantor,data,letra", "songs title=nome_musica artist=cantor year=data lyrics=letra"],
  ["data,lyrics", "songs lyrics=lyrics"],
  ["titre,artiste,langue,paroles", "songs title=titre artist=artiste language=langue lyrics=paroles"],
  ["Titel,Interpret,Jahr,Songtext", "songs title=Titel artist=Interpret year=Jahr lyrics=Songtext"],
  ["canzone,cantante,genere,testo", "songs title=canzone artist=cantante genre=genere lyrics=testo"],
  ["Nom,Artiste,Durée (s)", "tracks title=Nom artists=Artiste duration_ms=Durée (s)"],
  ["nombre,país", "artists name=nombre country=país"],
  ["title,ISRC", "tracks title=title isrc=ISRC"],
  ["title,artist,popularity", "tracks title=title artists=artist popularity=popularity"],
  ["title,popularity,budget", undefined],
  ["time,title,artist,station", undefined],
  ["artist,genre,sanat", undefined],
  ["title,artist,lyrics_url,has_lyrics,text_length", undefined],
  ["__proto__,constructor", undefined],
])("%s", (header, expected) => {
  expect(match(header)).toBe(expected);
});

it.each(EXPORTIFY.title.map((title, language) => [title, language]))(
  "reads the Exportify header with %s",
  (_, language) => {
    const header = Object.values(EXPORTIFY).map((names) => names[language]);
    const { kind, positions } = matchHeader(header, {}) ?? {};
    expect([kind, positions]).toEqual(["tracks", new Map(Object.keys(EXPORTIFY).map((name, at) => [name, at]))]);
  },
);

it("lets a map overrule the names, under any of a column's own", () => {
  expect(match("lyrics,Paroles", { lyrics: "paroles" })).toBe("songs lyrics=Paroles");
  expect(match("Tag,rank,song,artist", { date: "Tag" })).toBe("charts week=Tag rank=rank title=song artist=artist");
  expect(match("title,Land", { name: "title", country: "Land" })).toBe("artists name=title country=Land");
});
