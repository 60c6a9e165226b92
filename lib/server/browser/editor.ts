import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StandardSQL, sql } from "@codemirror/lang-sql";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: "var(--accent)", fontWeight: "600" },
  { tag: [tags.string, tags.number], color: "var(--contrast)" },
  { tag: tags.comment, color: "var(--soft)" },
]);

/** Stands in for the text area, which still carries the SQL in its form. */
export function showEditor(area: HTMLTextAreaElement): void {
  const schema: Record<string, string[]> = JSON.parse(area.dataset.schema ?? "{}");
  const run = (): boolean => {
    area.form?.requestSubmit();
    return true;
  };
  const view = new EditorView({
    doc: area.value,
    extensions: [
      history(),
      keymap.of([{ key: "Mod-Enter", run }, { key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      sql({ schema, upperCaseKeywords: true }),
      StandardSQL.language.data.of({ autocomplete: columnsOf(schema) }),
      autocompletion({ icons: false }),
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "SQL" }),
      EditorView.updateListener.of(({ state }) => {
        area.value = state.doc.toString();
      }),
    ],
  });
  area.after(view.dom);
  area.hidden = true;
}

/** CodeMirror offers a column only after its table and a dot. This offers those of the tables that the query names. */
function columnsOf(schema: Record<string, string[]>): CompletionSource {
  return (context) => {
    const word = context.matchBefore(/[\w.']*/);
    if (!word || /[.']/.test(word.text) || (word.text === "" && !context.explicit)) return null;
    const words = new Set(context.state.doc.toString().toLowerCase().match(/\w+/g));
    const named = Object.keys(schema).filter((table) => words.has(table));
    const columns = new Set((named.length > 0 ? named : ["songs"]).flatMap((table) => schema[table]));
    return { from: word.from, options: [...columns].map((label) => ({ label, boost: 1 })), validFor: /^\w*$/ };
  };
}
