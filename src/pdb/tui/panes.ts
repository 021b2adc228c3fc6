/** What the screen shows, and where the user is in it. */
import { basename } from "node:path";
import { sourceSpans, type Span } from "../interpreter/source_colours.ts";
import type { Frame } from "../target.ts";
import type { Scene } from "../terminal.ts";
import { Scrollback } from "./scrollback.ts";
import { Variables } from "./variables.ts";

/** In the order that Tab goes through them. */
export const PANES = ["Source", "Variables", "Stack", "Breakpoints", "Output", "Prompt"] as const;
export type Pane = typeof PANES[number];

/** The contents of the panes. */
export class Panes {
  focus: Pane = "Source";
  /** The chosen row of each. In the output and the prompt it counts back from the end. */
  readonly cursors: Record<Pane, number> = {
    Source: 0,
    Variables: 0,
    Stack: 0,
    Breakpoints: 0,
    Output: 0,
    Prompt: 0,
  };
  readonly variables: Variables = new Variables();
  readonly output: Scrollback = new Scrollback();
  readonly dialogue: Scrollback = new Scrollback();
  scene: Scene | undefined;
  /** The file in the source pane. */
  file = "";
  /** Whether the focused pane has the whole screen. */
  zoomed = false;
  showsHelp = false;
  #frame: Frame | undefined;

  /** Takes up a scene. The source goes to the selected frame only if that is a new one. */
  async show(scene: Scene): Promise<void> {
    await this.variables.read(scene);
    const { target, stop, selected, sources, breakpoints } = scene;
    this.scene = { target, stop, selected, sources, breakpoints };
    const frame = stop.frames[selected];
    if (frame !== this.#frame) this.goTo(this.#frame = frame);
    this.cursors.Stack = stop.frames.length - 1 - selected;
    for (const pane of ["Variables", "Breakpoints"] as const) this.move(0, pane);
  }

  goTo({ file, line }: { file: string; line: number }): void {
    this.file = file;
    this.cursors.Source = Math.max(0, line - 1);
  }

  /** Moves a pane's cursor down. */
  move(rows: number, pane: Pane = this.focus): void {
    if (pane === "Output" || pane === "Prompt") {
      this.cursors[pane] = Math.max(0, Math.min(this.cursors[pane] - rows, 1e6));
    } else {
      const last = this.rows(pane).length - 1;
      this.cursors[pane] = Math.max(0, Math.min(this.cursors[pane] + rows, last));
    }
  }

  /** The rows of a pane that is a list. */
  rows(pane: Exclude<Pane, "Output" | "Prompt">): Span[][] {
    if (!this.scene) return [];
    const { stop, selected, breakpoints } = this.scene;
    if (pane === "Source") return this.#source(this.scene);
    if (pane === "Variables") return this.variables.rows.map(({ spans }) => spans);
    if (pane === "Stack") {
      return stop.frames.map(({ file, line, function: name }, index): Span[] => [
        [index === selected ? "> " : "  "],
        [name, "36"],
        [` ${basename(file)}:${line}`],
      ]).reverse();
    }
    return breakpoints.all.map(({ number, file, line, handle, condition }) => [
      [`  ${number} ${basename(file)}:${line}`],
      [`${handle === undefined ? " (off)" : ""}${condition ? ` if ${condition}` : ""}`, "2"],
    ]);
  }

  #source({ sources, breakpoints, stop, selected }: Scene): Span[][] {
    const lines = sources.lines(this.file);
    if (!lines) return [[[`Could not get source code of ${this.file}`, "2"]]];
    const marks = new Map(
      breakpoints.all.filter(({ file }) => file === this.file)
        .map(({ line, handle }) => [line, handle === undefined ? "b" : "B"]),
    );
    const frame = stop.frames[selected];
    return sourceSpans(lines).map((spans, index) => {
      const isCurrent = frame.file === this.file && frame.line === index + 1;
      return [
        [marks.get(index + 1) ?? " ", "1;31"],
        [
          String(index + 1).padStart(Math.max(3, String(lines.length).length)),
          isCurrent ? "1;36" : "2",
        ],
        [isCurrent ? " -> " : "    ", "1;36"],
        ...spans,
      ];
    });
  }
}
