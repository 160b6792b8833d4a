// The two CodeMirror editors. Their colors are in page.css.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cssLanguage } from "@codemirror/lang-css";
import { HighlightStyle, bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** @typedef {{ line: number, column: number }} Place both from 1 */

const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: [tags.tagName, tags.className, tags.labelName, tags.attributeName], color: "var(--selector)" },
  { tag: [tags.propertyName, tags.variableName], color: "var(--property)" },
  { tag: [tags.number, tags.unit, tags.color], color: "var(--number)" },
  { tag: [tags.string, tags.atom], color: "var(--string)" },
  { tag: tags.keyword, color: "var(--keyword)" },
]);

/** The editor colors a line only once it has parsed all of it, which for minified Tailwind takes seconds. */
const LONGEST_COLORED_LINE = 100_000;
const LANGUAGE = new Compartment();

export class Editor {
  #view;

  /**
   * Tab is not bound, so that it leaves the editor as it leaves any field.
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {() => void} [onEdit] without it, the text cannot be edited
   */
  constructor(parent, label, onEdit) {
    const editing = onEdit && [
      history(),
      lineNumbers(),
      highlightActiveLineGutter(),
      indentOnInput(),
      bracketMatching(),
      placeholder("Paste, type or drop a stylesheet."),
      EditorView.updateListener.of(update => update.docChanged && onEdit()),
    ];
    this.#view = new EditorView({
      parent,
      extensions: [
        editing ?? [EditorState.readOnly.of(true), EditorView.contentAttributes.of({ inputmode: "none" })],
        LANGUAGE.of(cssLanguage),
        syntaxHighlighting(HIGHLIGHTS),
        highlightSpecialChars(),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      ],
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** In the input, this can be undone. */
  set text(insert) {
    const { state } = this.#view;
    const text = state.toText(insert);
    const effects = LANGUAGE.reconfigure(text.length / text.lines > LONGEST_COLORED_LINE ? [] : cssLanguage);
    this.#view.dispatch({ changes: { from: 0, to: state.doc.length, insert: text }, selection: { anchor: 0 }, effects });
  }

  get length() {
    return this.#view.state.doc.length;
  }

  /**
   * cssopt counts columns in characters, and the editor in UTF-16 units.
   * @param {Place} place
   */
  #offsetOf({ line, column }) {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    let units = column - 1;
    for (const pair of text.matchAll(/[\ud800-\udbff]/g)) {
      if (pair.index >= units) break;
      units++;
    }
    return from + Math.min(units, text.length);
  }

  /** @param {Place} place */
  goTo(place) {
    const anchor = this.#offsetOf(place);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }

  /** Puts the cursor at the start, and shows it. */
  rewind() {
    this.#view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
  }

  focus() {
    this.#view.focus();
  }

  /**
   * Underlines the word at each finding.
   * @param {import("cssopt/wasm").Finding[]} findings
   */
  mark(findings) {
    const { state } = this.#view;
    const marks = findings.map(({ line, column, severity, message, code }) => {
      const from = this.#offsetOf({ line, column });
      const word = /^[@:#.]*[\w%.-]+|^./.exec(state.sliceDoc(from, from + 80))?.[0] ?? "";
      return { from, to: from + word.length, severity, message, source: code };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }
}
