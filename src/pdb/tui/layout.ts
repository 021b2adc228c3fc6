/** Draws the panes as rows of text. */
import { basename } from "node:path";
import { type Span, styled } from "../interpreter/source_colours.ts";
import { fit, printable, widthOf } from "./cells.ts";
import { KEYS } from "./keys.ts";
import type { Pane, Panes } from "./panes.ts";

const [MIN_WIDTH, MIN_HEIGHT] = [60, 14];
const HELP = {
  keys: "? help  q quit  n next  s step  c cont  r return  b break  Tab pane  : prompt",
  prompt: "Esc back to keys  Enter run  Tab complete  ↑↓ history  PgUp PgDn scroll",
  running: "Running.  Ctrl-C pause  PgUp PgDn scroll the output",
};

/** The line that is being typed. There is no prompt while the program runs. */
export interface Input {
  prompt?: string;
  line: string;
  cursor: number;
}

/** The end of the line that fits, with the cursor as a reversed cell. */
function inputRow({ prompt = "", line, cursor }: Input, width: number, focused: boolean): Span[] {
  const before = [...printable(prompt + line.slice(0, cursor)).slice(-2 * width)];
  while (before.length > 0 && widthOf(before.join("")) > width - 3) before.shift();
  const [under = " ", ...after] = line.slice(cursor);
  return [[before.join("")], [under, focused ? "7" : undefined], [after.join("")]];
}

function body(panes: Panes, pane: Pane, input: Input, width: number, height: number): Span[][] {
  const { cursors, focus } = panes;
  if (pane === "Output" || pane === "Prompt") {
    const room = Math.max(0, pane === "Prompt" ? height - 1 : height);
    const all = (pane === "Output" ? panes.output : panes.dialogue).rows(
      width,
      room + cursors[pane],
    );
    cursors[pane] = Math.min(cursors[pane], Math.max(0, all.length - room));
    const rows = all.slice(0, room).map((
      row,
    ): Span[] => [[row, pane === "Prompt" && row.startsWith("***") ? "1;31" : undefined]]);
    return pane === "Output" ? rows : [...rows, inputRow(input, width, focus === pane)];
  }
  const rows = panes.rows(pane);
  const top = Math.max(0, Math.min(cursors[pane] - (height >> 1), rows.length - height));
  return rows.slice(top, top + height).map((row, index) =>
    focus === pane && top + index === cursors[pane]
      ? fit(row, width).map(([text]) => [text, "7"])
      : row
  );
}

function title({ file, scene, focus }: Panes, pane: Pane, width: number): Span[] {
  const { reason, detail } = scene?.stop ?? {};
  const state = detail === undefined ? "" : ` (${reason}: ${detail})`;
  const name = printable(pane === "Source" ? `Source: ${basename(file)}${state}` : pane);
  const label = focus === pane ? `[${name}]` : ` ${name} `;
  return [["─", "2"], [label, focus === pane ? "1;36" : "1"], [
    "─".repeat(Math.max(0, width - 1 - widthOf(label))),
    "2",
  ]];
}

function filled(rows: Span[][], width: number, height: number): Span[][] {
  return Array.from({ length: height }, (_, index) => fit(rows[index] ?? [], width));
}

function arrange(panes: Panes, input: Input, width: number, height: number): Span[][] {
  if (panes.showsHelp) {
    const rows = KEYS.map((
      [names, help],
    ): Span[] => [[` ${names.join(" ").replace("return ", "").padEnd(13)}`, "36"], [help]]);
    return filled(rows, width, height);
  }
  const box = (pane: Pane, columns: number, rows: number): Span[][] =>
    filled(
      [title(panes, pane, columns), ...body(panes, pane, input, columns, rows - 1)],
      columns,
      rows,
    );
  if (panes.zoomed || width < MIN_WIDTH || height < MIN_HEIGHT) {
    return box(panes.focus, width, height);
  }
  const right = Math.floor(width * 0.4), left = width - right - 1;
  const bottom = Math.floor(height * 0.33), top = height - bottom;
  const stack = Math.max(3, Math.floor(top * 0.27)),
    breakpoints = Math.max(2, Math.floor(top * 0.2));
  const side = [
    ...box("Variables", right, top - stack - breakpoints),
    ...box("Stack", right, stack),
    ...box("Breakpoints", right, breakpoints),
    ...box("Output", right, bottom),
  ];
  return [...box("Source", left, top), ...box("Prompt", left, bottom)]
    .map((row, index) => [...row, ["│", "2"], ...side[index]]);
}

/** Each row of the screen. Without colour only the cursor and the help line stand out, reversed. */
export function drawScreen(
  panes: Panes,
  input: Input,
  [width, height]: [number, number],
  colour: boolean,
): string[] {
  const mode = input.prompt === undefined
    ? "running"
    : panes.focus === "Prompt"
    ? "prompt"
    : "keys";
  const help = fit([[` ${panes.showsHelp ? "Any key goes back" : HELP[mode]}`]], width);
  return [...arrange(panes, input, width, height - 1), help.map(([text]): Span => [text, "7"])]
    .map((row) => row.map((span) => colour || span[1] === "7" ? styled(span) : span[0]).join(""));
}
