/** What the server hands to the map. Places are between 0 and 1. */
export interface MapData {
  /** `group` is the place of the song's entry in the legend. */
  songs: [x: number, y: number, group: number, id: string, title: string, detail: string][];
  /** The larger clusters come first. */
  labels: [x: number, y: number, text: string][];
}
