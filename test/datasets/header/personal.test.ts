import { expect, it } from "vitest";
import { isPersonal, personalColumns } from "../../../lib/datasets/header/personal.ts";

it.each([
  ...["Added By", "added_by.external_urls.spotify", "addedBy", "Hinzugefügt von", "Προστέθηκε από", "追加者"],
  ...["username", "User Name", "user", "userid", "@attr.user", "owner.display_name", "playlist_owner", "E-Mail"],
  ...["ip_addr", "ip_addr_decrypted", "Client IP Address", "user_agent_decrypted", "Browser", "File Path"],
])("takes %s for personal", (name) => {
  expect(isPersonal(name, ["x"])).toBe(true);
});

it.each(["Added At", "user_rating", "written_by", "Composer", "hip", "artist_location", "conn_country", "zip"])(
  "does not take %s for personal",
  (name) => {
    expect(isPersonal(name, ["x"])).toBe(false);
  },
);

it.each([
  ["Location", "Macintosh HD:Users:kim:Music:Kettle.m4a", true],
  ["Location", "Disk:Music:Kettle.mp3", true],
  ["Plats", "C:\\Users\\kim\\Kettle.mp3", true],
  ["where", "file:///home/kim/Kettle.flac", true],
  ["who", "spotify:user:kim", true],
  ["from", "192.0.2.1", true],
  ["Location", "Leeds", false],
  ["path", "/Low-tide-kettle-lyrics", false],
  ["preview", "https://example.com/kettle.mp3", false],
  ["uri", "spotify:track:a1", false],
  ["chord", "A:maj", false],
])("judges %s by a value such as %s", (name, cell, expected) => {
  expect(isPersonal(name, [cell])).toBe(expected);
});

it("takes a location that starts empty for a file's, and a city for a listener's only beside an IP address", () => {
  expect(personalColumns(["Name", "Location", "city"], [["Kettle", "", "Leeds"]])).toEqual([1]);
  expect(personalColumns(["ts", "ip_addr", "city"], [["2020", "", "Leeds"]])).toEqual([1, 2]);
});
