import type { ClusterSummary, MapPoint, SimilarDetails } from "../../studies/similar/model.ts";
import { isArtist } from "../../text/non-artists.ts";
import { barChart } from "../charts/bars.ts";
import { wordCloud } from "../charts/cloud.ts";
import { clusterMap } from "../charts/dots.ts";
import { clusterColour } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, fromModel, panels, swatch } from "../figure.ts";
import { counted, masked, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import type { Section } from "../section.ts";

const MOST_CLUSTERS = 24;
const MOST_POINTS = 2000;
const SHOWN = 3;

export function clustersSection(contents: Contents): Section {
  const details = contents.card("similar")?.details as SimilarDetails | undefined;
  const clusters = (details?.clusters ?? []).toSorted((a, b) => b.songs - a.songs).slice(0, MOST_CLUSTERS);
  return {
    id: "clusters",
    title: "Clusters",
    introduction: html`Songs grouped by what their words are about. <code>songlake similar TITLE</code> lists a song's nearest neighbours.`,
    findings: [],
    blocks: details && clusters.length > 0 ? [map(details.map), sizes(clusters), clouds(clusters)] : [],
    needs: html`A few hundred songs, and the study <code>similar</code>.`,
  };
}

function map(points: MapPoint[]): Html {
  const stride = Math.ceil(points.length / MOST_POINTS);
  const places = points
    .filter((_, index) => index % stride === 0)
    .map(({ title, artist, ...place }) => ({
      ...place,
      name: [title ?? "Untitled", artist].flatMap((name) => (name ? [shorten(name, 40)] : [])).join(" · "),
    }));
  return figure({
    title: "A map of the clusters",
    note: `A sample of ${counted(places.length, "song")}. Songs that lie close together use related words.`,
    body: clusterMap(places),
    origin: fromModel("similar"),
  });
}

function sizes(clusters: ClusterSummary[]): Html {
  const bars = clusters.map(({ cluster, songs, words }) => {
    const name = words.slice(0, SHOWN).map(({ word }) => masked(word));
    return { label: `${cluster} · ${name.join(", ")}`, value: songs, colour: clusterColour(cluster) };
  });
  return figure({
    title: "Songs per cluster",
    body: barChart(bars, { category: "Cluster", measure: "Songs" }),
    origin: fromAnalyses("clusters"),
  });
}

function clouds(clusters: ClusterSummary[]): Html {
  const each = clusters.map(({ cluster, words, artists }) => ({
    title: swatch(`Cluster ${cluster}`, clusterColour(cluster)),
    note: artists
      .filter(({ artist }) => isArtist(artist))
      .slice(0, SHOWN)
      .map(({ artist }) => shorten(artist, 30))
      .join(", "),
    body: wordCloud(words, clusterColour(cluster)),
  }));
  return figure({
    title: "Each cluster's telling words and top artists",
    wide: true,
    body: panels(each),
    origin: fromAnalyses("clusters"),
  });
}
