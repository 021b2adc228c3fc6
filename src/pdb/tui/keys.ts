/** The single keys. One that acts on the program gives the command that a user would type. */
import { PANES, type Panes } from "./panes.ts";

const PAGE = 10;

/** A key's names, its line of the help, and what it does. */
type Binding = [names: string[], help: string, run: (panes: Panes) => string | void];

function toggleBreakpoint({ scene, file, cursors, focus }: Panes): string | void {
  const all = scene?.breakpoints.all ?? [], line = cursors.Source + 1;
  const chosen = focus === "Breakpoints"
    ? all.slice(cursors.Breakpoints, cursors.Breakpoints + 1)
    : all.filter((one) => one.file === file && one.line === line);
  if (chosen.length > 0) return `clear ${chosen.map(({ number }) => number).join(" ")}`;
  if (focus === "Breakpoints") return;
  return `break ${scene?.stop.frames[scene.selected].file === file ? "" : `${file}:`}${line}`;
}

function fold({ focus, variables, cursors }: Panes, open?: boolean): void {
  const row = variables.rows[cursors.Variables];
  if (focus === "Variables" && row) variables.toggle(row, open);
}

function choose(panes: Panes): string | void {
  const { scene, focus, cursors } = panes;
  const breakpoint = scene?.breakpoints.all[cursors.Breakpoints];
  if (focus === "Breakpoints" && breakpoint) panes.goTo(breakpoint);
  if (focus !== "Stack" || !scene) return fold(panes);
  const older = scene.selected - (scene.stop.frames.length - 1 - cursors.Stack);
  if (older !== 0) return older > 0 ? `up ${older}` : `down ${-older}`;
}

function enable({ scene, focus, cursors }: Panes): string | void {
  const one = scene?.breakpoints.all[cursors.Breakpoints];
  if (focus !== "Breakpoints" || !one) return;
  return `${one.handle === undefined ? "enable" : "disable"} ${one.number}`;
}

function turn(panes: Panes, by: number): void {
  panes.focus = PANES.at((PANES.indexOf(panes.focus) + by) % PANES.length)!;
}

/** Every key. */
export const KEYS: Binding[] = [
  [["n"], "Next line", () => "next"],
  [["s"], "Step into a call", () => "step"],
  [["r"], "Run until the function returns", () => "return"],
  [["c"], "Continue; Ctrl-C pauses", () => "continue"],
  [
    ["t"],
    "Run to the cursor's line",
    ({ file, cursors }) => `tbreak ${file}:${cursors.Source + 1};; continue`,
  ],
  [["b"], "Set or clear a breakpoint at the cursor", toggleBreakpoint],
  [["e"], "Enable or disable the chosen breakpoint", enable],
  [["u"], "Older frame", () => "up"],
  [["d"], "Newer frame", () => "down"],
  [["return", "enter", "space"], "Unfold a variable, or go to a frame or breakpoint", choose],
  [["right", "l"], "Unfold", (panes) => fold(panes, true)],
  [["left", "h"], "Fold", (panes) => fold(panes, false)],
  [["down", "j"], "Cursor down", (panes) => panes.move(1)],
  [["up", "k"], "Cursor up", (panes) => panes.move(-1)],
  [["pagedown"], "Ten rows down", (panes) => panes.move(PAGE)],
  [["pageup"], "Ten rows up", (panes) => panes.move(-PAGE)],
  [["home", "g"], "First row", (panes) => panes.move(-Infinity)],
  [["end", "G"], "Last row", (panes) => panes.move(Infinity)],
  [["tab"], "Next pane", (panes) => turn(panes, 1)],
  [
    ["z"],
    "Give the pane the whole screen, or undo that",
    (panes) => void (panes.zoomed = !panes.zoomed),
  ],
  [[":", "!"], "Type at the prompt; Esc leaves it", (panes) => void (panes.focus = "Prompt")],
  [["?"], "This help", (panes) => void (panes.showsHelp = true)],
  [["q"], "Quit", () => "quit"],
];
