import { defineTable, ORIGIN_COLUMNS } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

export const topicWords = defineTable({
  name: "topics",
  zone: "models",
  description: "The heaviest words of each topic.",
  partitionedBy: "study",
  columns: {
    topic: column("int", "The topic's number, from 1."),
    rank: column("int", "The word's place in the topic, from 1."),
    word: column("string", "A lemma."),
    weight: column("double", "The word's share of the topic. Rarer words count for more."),
  },
});

export const songTopics = defineTable({
  name: "song_topics",
  zone: "models",
  description: "Each English song's mix of topics.",
  partitionedBy: "study",
  columns: {
    ...ORIGIN_COLUMNS,
    song_id: column("string", "The song's id in songs."),
    year: column("int", "The song's year."),
    topic: column("int", "The topic with the largest share of the song. Null where mix is."),
    mix: column(
      "float[]",
      "Each topic's share of the song, summing to 1: mix[3] is that of topic 3. Null for a song without a word of the vocabulary.",
    ),
  },
});

export const decadeWords = defineTable({
  name: "decade_words",
  zone: "models",
  description: "How often the English songs of each decade use each word of the topics' vocabulary.",
  partitionedBy: "study",
  columns: {
    decade: column("int", "The decade's first year."),
    word: column("string", "A lemma."),
    songs: column("int", "How many of the decade's songs have the word."),
    share: column("double", "Those songs as a share of the decade's."),
  },
});

export const TOPICS_TABLES = [topicWords, songTopics, decadeWords];
