/** The selected frame's variables, as a tree that unfolds. */
import { oneLine } from "../../values/one_line.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { messageOf } from "../interpreter/output.ts";
import type { Span } from "../interpreter/source_colours.ts";
import type { Scene } from "../terminal.ts";

const WIDTH = 200;
// A guess from the one line that a target gives. It decides only the mark: any row can be unfolded.
const HAS_MEMBERS =
  /^(?!["'`/]|\[(?:redacted|function|class)|.*(?:\[\]|\{\})$).*(?:[[{(]|\d bytes)/i;

/** A variable or a member. Its path is the same at the next stop, so it stays unfolded. */
export interface VariableRow {
  path: string;
  spans: Span[];
}

/** Reads a variable's members only once it is unfolded. No getter runs, and secrets are masked. */
export class Variables {
  rows: VariableRow[] = [];
  readonly #open = new Set<string>();

  /** Unfolds or folds a row, or with no `open` does the other of the two. */
  toggle({ path }: VariableRow, open: boolean = !this.#open.has(path)): void {
    if (open) this.#open.add(path);
    else this.#open.delete(path);
  }

  async read({ target, selected, stop }: Scene): Promise<void> {
    const rows: VariableRow[] = [];
    const note = (path: string, depth: number, text: string): void =>
      void rows.push({ path, spans: [[`${"  ".repeat(depth + 1)}${text}`, "2"]] });
    const add = (path: string, depth: number, name: string, text: string, holds: boolean): void => {
      const mark = !holds ? " " : this.#open.has(path) ? "▾" : "▸";
      rows.push({ path, spans: [[`${"  ".repeat(depth)}${mark} `], [name, "36"], [` = ${text}`]] });
    };
    const unfold = (
      path: string,
      depth: number,
      { children = [], omitted, hexdump }: ValueNode,
    ): void => {
      for (const child of children) {
        const inner = `${path}\n${child.name}`;
        add(
          inner,
          depth,
          child.name,
          oneLine(child, WIDTH).text,
          !!(child.children?.length || child.hexdump || child.omitted),
        );
        if (this.#open.has(inner)) unfold(inner, depth + 1, child);
      }
      for (const line of hexdump?.trimEnd().split("\n") ?? []) note(path, depth, line);
      if (omitted) note(path, depth, `… ${omitted.count} more ${omitted.unit}: use p`);
    };
    try {
      for (const [name, text] of await target.variables(selected)) {
        const path = `${stop.frames[selected].function}\n${name}`;
        add(
          path,
          0,
          name,
          text,
          HAS_MEMBERS.test(text),
        );
        if (!this.#open.has(path)) continue;
        await target.evaluate(selected, `[${JSON.stringify(name)}, ${name}]`, "tree")
          .then((json) => unfold(path, 1, JSON.parse(json)))
          .catch((failure) => note(path, 1, messageOf(failure)));
      }
    } catch (failure) {
      note("", 0, messageOf(failure));
    }
    this.rows = rows;
  }
}
