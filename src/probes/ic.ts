/** Printing an expression with its own source as the label. */
import { originalFrame } from "../captures/original_frame.ts";
import { eventName, logging } from "../core/messages.ts";
import { config, emit, limits, newSnapshot } from "../core/state.ts";
import { LEVELS } from "../records/levels.ts";
import { BOOLEAN, checkOptions, FUNCTION, type Rule } from "../records/options.ts";
import { newRecord, valueGroup } from "../records/record.ts";
import { groupText } from "../records/text_format.ts";
import { processState } from "../runtime/process_state.ts";
import { callSite } from "../stacks/call_site.ts";
import { projectPath } from "../stacks/project_path.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { escapeText } from "../values/escape.ts";
import { oneLine } from "../values/one_line.ts";
import type { ValueNode } from "../values/value_node.ts";
import { callSource } from "./call_source/call_source.ts";
import type { Argument } from "./call_source/calls.ts";

/** How {@link ic} and {@link dbg} print. */
export interface IcOptions {
  /** What each line starts with, or a function that gives it. Default `"ic| "`. */
  prefix?: string | (() => string);
  /** Puts the file, line and function before the values. Default false. */
  includeContext?: boolean;
  /** Gets the finished text in place of the log. `null`, the default, goes back to the log. */
  output?: ((text: string) => void) | null;
}

/** The type of {@link ic}. */
export interface Ic {
  /** Prints the file, line and function. */
  (): undefined;
  /** Prints an expression and its value, and returns the value. */
  <Value>(value: Value): Value;
  /** Prints several expressions and their values, and returns the values. */
  <Values extends unknown[]>(...values: Values): Values;
  /** Undoes `disable`. */
  enable(): void;
  /** Silences `ic` and `dbg`. They still return their arguments. */
  disable(): void;
  /** Changes some options: all of them, or none if one is refused. */
  configure(options: IcOptions): void;
}

type Label = Pick<Argument, "text" | "literal" | "words" | "name">;

const LINE_WIDTH = 100;
const RULES: Record<keyof IcOptions, Rule> = {
  prefix: {
    expected: "a string or a function",
    accepts: (value) => typeof value === "string" || FUNCTION.accepts(value),
  },
  includeContext: BOOLEAN,
  output: {
    expected: "a function or null",
    accepts: (value) => value === null || FUNCTION.accepts(value),
  },
};

const settings: Required<IcOptions> = { prefix: "ic| ", includeContext: false, output: null };
const switched = processState("ic", () => ({ on: true }));
let printing = false;

/** The name that decides whether a value is masked. A text made from a secret is one too. */
function maskingName(label: Label | undefined, value: unknown): string {
  const { redactor } = limits();
  const words = typeof value === "string" ? label?.words : undefined;
  return words?.find((word) => redactor.masksName(word)) ?? label?.name ?? "value";
}

function placeText(site: StackFrame | undefined): string {
  if (!site) return "<unknown>";
  const place = originalFrame(site);
  return `${projectPath(place.file)}:${place.line} in ${place.function}`;
}

function write(caller: string, message: string, below: ValueNode[]): void {
  const group = below.length > 0 ? valueGroup("values", below) : undefined;
  const { output } = settings;
  if (!output) return emit(newRecord(LEVELS.DEBUG, caller, message, group));
  output(escapeText(message, "    ") + (group ? `\n${groupText(group).trimEnd()}` : ""));
}

function print(
  caller: string,
  site: StackFrame | undefined,
  labels: readonly (Label | undefined)[],
  values: readonly unknown[],
): void {
  const snapshot = newSnapshot(caller);
  const nodes = values.slice(0, config.MAX_ITEMS)
    .map((value, index) => snapshot.take(maskingName(labels[index], value), value));
  snapshot.finish();
  const below: ValueNode[] = [];
  const parts = nodes.map((node, index) => {
    const label = labels[index]?.literal === false ? snapshot.text(labels[index].text) : "";
    const { text, complete } = oneLine(node, LINE_WIDTH);
    if (!complete) below.push({ ...node, name: label || "value" });
    return (label && `${label}: `) + (complete ? text : "(see below)");
  });
  const left = values.length - nodes.length;
  if (left > 0) parts.push(`... ${left} more (raise MAX_ITEMS)`);
  const { prefix, includeContext } = settings;
  const start = snapshot.text(typeof prefix === "string" ? prefix : String(prefix()));
  const place = includeContext || parts.length === 0 ? placeText(site) : "";
  write(caller, start + [place, parts.join(", ")].filter(Boolean).join(" - "), below);
}

/** A `prefix` or an `output` that calls `ic` must not lead here again. */
function printOnce(...details: Parameters<typeof print>): void {
  printing = true;
  try {
    logging(details[0], () => print(...details));
  } finally {
    printing = false;
  }
}

function isOn(): boolean {
  return switched.on && config.ENABLED && !printing;
}

function probe(...values: unknown[]): unknown {
  if (isOn()) {
    const { site, dropped, args } = callSource(probe, "ic", values.length);
    printOnce("ic", dropped ?? site, args, values);
  }
  return values.length > 1 ? values : values[0];
}

probe.enable = (): void => void (switched.on = true);
probe.disable = (): void => void (switched.on = false);
probe.configure = (options: IcOptions): void => {
  checkOptions("ic", options, RULES);
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined) Reflect.set(settings, key, value);
  }
};

/**
 * Prints each argument's source text and value, and returns the argument, or an array of several.
 * Where the text is not certain, it prints the value alone.
 *
 * @example
 * ```ts
 * import { ic } from "@x/debug";
 *
 * const [total, items] = [6, ["tea", "jam"]];
 * const each = ic(total / items.length); // ic| total / items.length: 3
 * ```
 */
export const ic: Ic = probe as Ic;

/**
 * Like {@link ic} with a given label, so it needs no source. Returns the value.
 *
 * @example
 * ```ts
 * import { dbg } from "@x/debug";
 *
 * const each = dbg("each", 6 / 2); // ic| each: 3
 * ```
 */
export function dbg<Value>(label: string, value: Value, ...more: unknown[]): Value {
  // As in `.then(dbg)`.
  if (arguments.length === 1 && typeof label !== "string") [label, value] = ["", label];
  if (isOn()) {
    const text = eventName(label);
    const site = settings.includeContext ? callSite(dbg) : undefined;
    printOnce("dbg", site, [{ text, literal: false, words: [], name: text || undefined }], [
      value,
      ...more,
    ]);
  }
  return value;
}
