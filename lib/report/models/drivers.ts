import type { Driver, ModelResult } from "../../studies/study.ts";
import { barChart } from "../charts/bars.ts";
import { PANEL_WIDTH, WIDTH } from "../charts/plot.ts";
import { ACCENT, GENRE_COLOURS, MUTED, type Palette } from "../colours.ts";
import { figure, fromModel, panels, swatch } from "../figure.ts";
import { decimal, masked } from "../format.ts";
import type { Content, Html } from "../html.ts";
import { greatest, grouped } from "../rows.ts";
import type { Maybe } from "../section.ts";
import type { ScoredTask } from "./task.ts";

const MOST_DRIVERS = 10;

interface Panel {
  title: Content;
  measure: string;
  colour: string;
  drivers: Driver[];
}

/** What speaks for each label, and which features matter at all. */
export function drivers(task: ScoredTask, colourOf: Palette): Maybe<Html> {
  const shown = [...weightsPerLabel(task, colourOf), ...importances(task)];
  if (shown.length === 0) return undefined;
  const wide = shown.length > 1;
  return figure({
    title: "Telling words and features",
    note: wide ? "The longer a bar, the more it sways the model." : shown[0].title,
    wide,
    body: wide ? panels(shown.map((panel) => ({ ...panel, body: chart(panel, PANEL_WIDTH) }))) : chart(shown[0], WIDTH),
    origin: fromModel(task.study),
  });
}

/** The selected model's or, if it has none, those of the best model that has some. */
function bestWith(
  { models, selected, metric }: ScoredTask,
  wanted: (driver: Driver) => boolean,
): ModelResult | undefined {
  const able = models.filter((model) => model.drivers?.some(wanted));
  return able.includes(selected) ? selected : greatest(able, ({ metrics }) => metrics[metric]);
}

function weightsPerLabel(task: ScoredTask, colourOf: Palette): Panel[] {
  const model = bestWith(task, ({ label }) => label !== undefined);
  const whose = model && !model.selected && ` (model “${model.name}”)`;
  return [...grouped(model?.drivers ?? [], ({ label }) => label)]
    .flatMap(([label, own]) => {
      if (label === undefined) return [];
      const colour = colourOf(label) === MUTED ? ACCENT : colourOf(label);
      return [{ title: [swatch(label, colour), whose], measure: "Weight", colour, drivers: own }];
    })
    .sort((a, b) => Number(a.colour === ACCENT) - Number(b.colour === ACCENT))
    .slice(0, GENRE_COLOURS);
}

function importances(task: ScoredTask): Panel[] {
  const isOverall = ({ label }: Driver): boolean => label === undefined;
  const model = bestWith(task, isOverall);
  if (!model?.drivers) return [];
  const title = `Features of the model “${model.name}”`;
  return [{ title, measure: "Importance", colour: ACCENT, drivers: model.drivers.filter(isOverall) }];
}

function chart({ drivers, measure, colour }: Panel, width: number): Html {
  const heaviest = drivers.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight)).slice(0, MOST_DRIVERS);
  const digits = Math.abs(heaviest[0].weight) < 0.5 ? 3 : 2;
  return barChart(
    heaviest.map(({ feature, weight }) => ({ label: masked(feature), value: weight, colour })),
    { category: "Word or feature", measure, format: (weight) => decimal(weight, digits), width },
  );
}
