/** Spends the room of a focused block by relevance. */
import type { Variable } from "../../captures/captured_locals.ts";
import { SETTINGS } from "../../core/settings.ts";
import { config } from "../../core/state.ts";
import { exceptionText } from "../../records/exception_text.ts";
import { counted, PLAIN } from "../../records/presentation.ts";
import type { ExceptionReport, ReportFrame } from "../../records/report.ts";
import { isObject } from "../../values/properties.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { Budget, type Cost, costOf, nodeCost } from "./budget.ts";
import { MAX_GLOBALS } from "./crash_sections.ts";
import { type Group, staysWhole } from "./group.ts";
import { cutMessages } from "./messages.ts";
import { calm, flattened, opened } from "./shorten.ts";

/** A variable that has been given room. */
interface Shown {
  node: ValueNode;
  cost: Cost;
  complete: boolean;
}

const LIMITS = [
  "MAX_RECURSION",
  "MAX_ITEMS",
  "MAX_STRING",
  "MAX_VALUES",
  "DUMP_BYTES_LENGTH",
] as const;
/** A value up to this size is small, and stays whole in an inner place. */
const SMALL: Cost = { lines: 40, bytes: 3000 };
/** What opening values may add before the outer frames have had their lines. */
const OPENED: Cost = { lines: 80, bytes: 6000 };
/** What the innermost frames get even in a block of dozens of frames. */
const LEAST: Cost = { lines: 40, bytes: 3000 };
const MORE_NOTE: Cost = { lines: 1, bytes: 40 };
const MOST = { inner: 40, outer: 20, values: 6, innerLines: 10, outerLines: 4 };

const within = (cost: Cost, limit: Cost): boolean =>
  cost.lines <= limit.lines && cost.bytes <= limit.bytes;
const indentOf = ({ kind, nesting = 0 }: Group): number => 4 * nesting + (kind === "frame" ? 6 : 2);

/** Fills the groups of one report with what fits. */
export class Focus {
  readonly #nodeOf: (variable: Variable) => ValueNode;
  readonly #mask: (text: string) => string;
  /** A program that raises a limit wants to see what the limit lets through. */
  readonly #bounded: boolean = LIMITS.every((key) => config[key] <= SETTINGS[key].initial);
  /** One that lowers a limit has said itself how large a value may be. */
  readonly #small: Cost = LIMITS.every((key) => config[key] === SETTINGS[key].initial)
    ? SMALL
    : { lines: 140, bytes: 12_000 };
  readonly #budget: Budget = new Budget(this.#bounded);
  readonly #shown = new Map<Group, Map<Variable, Shown>>();
  readonly #homes = new Map<unknown, [Group, Variable]>();
  readonly #opened: Cost = { lines: 0, bytes: 0 };

  /** `nodeOf` gives each variable as the snapshot took it. */
  constructor(nodeOf: (variable: Variable) => ValueNode, mask: (text: string) => string) {
    this.#nodeOf = nodeOf;
    this.#mask = mask;
  }

  /** Completes a report whose groups are still empty. */
  fill(report: ExceptionReport, groups: readonly Group[]): void {
    const cut = this.#bounded ? cutMessages(report) : 0;
    for (const group of groups) this.#shown.set(group, new Map());
    this.#reserve(report, groups);
    const ranked = groups.filter(({ kind }) => kind !== "whole")
      .sort((a, b) => (a.depth ?? 0) - (b.depth ?? 0));
    const [inner, outer] = [ranked.filter((one) => one.inner), ranked.filter((one) => !one.inner)];
    for (const group of inner) this.#addNamed(group);
    for (const group of inner) this.#addLines(group, group.variables);
    for (const group of inner) {
      for (const variable of this.#named(group)) this.#open(group, variable);
    }
    for (const group of inner) for (const variable of group.variables) this.#open(group, variable);
    for (const group of outer) this.#addNamed(group);
    for (const group of outer) this.#addLines(group, group.variables);
    report.leftOut = this.#finish(groups, cut);
  }

  #reserve(report: ExceptionReport, groups: readonly Group[]): void {
    for (const group of groups.filter(({ kind }) => kind === "whole")) {
      group.nodes.push(...group.variables.map(this.#nodeOf));
    }
    const text = exceptionText(report, { palette: PLAIN, brief: false });
    this.#budget.spend(costOf(text, [report, report.message]));
    for (const group of groups) {
      if (group.frame && group.variables.length > 0) this.#budget.spend(MORE_NOTE);
      if (group.kind === "whole") continue;
      for (const variable of group.variables.filter((one) => staysWhole(group, one))) {
        const node = this.#nodeOf(variable);
        const cost = nodeCost(node, indentOf(group));
        // What was asked for must not crowd out the frames.
        if (within(cost, SMALL)) this.#budget.afford(cost);
        this.#shown.get(group)!.set(variable, { node, cost, complete: true });
      }
    }
    if (this.#budget.overdrawn) this.#budget.ensure(LEAST);
  }

  /** The variables that the statement names; for an error, its fields. */
  #named({ kind, scene, variables }: Group): readonly Variable[] {
    if (kind === "fields") return variables.slice(0, MOST.values);
    return (scene?.named ?? []).flatMap((name) => variables.filter(([own]) => own === name));
  }

  #addNamed(group: Group): void {
    const { frame, scene, inner = false } = group;
    const indent = " ".repeat(indentOf(group));
    const afford = (lines: string[], data: unknown): boolean =>
      this.#budget.afford(
        costOf(lines.map((line) => `${indent}${line}\n`).join(""), { statement: data }),
      );
    if (frame && scene) {
      const statement = scene.statement(
        frame,
        inner ? MOST.innerLines : MOST.outerLines,
        this.#mask,
      );
      const mark = scene.mark(frame, inner);
      const others = statement?.lines.filter((_, index) => statement.line + index !== frame.line);
      if (mark && afford([(statement ? indent : "") + mark], mark)) frame.mark = mark;
      for (const named of scene.values(this.#nodeOf, this.#mask).slice(0, MOST.values)) {
        if (afford([`value: ${named.expression} -> ${named.value}`], named)) {
          (frame.values ??= []).push(named);
        }
      }
      if (others && afford(others, statement)) frame.statement = statement;
    }
    this.#addLines(group, this.#named(group));
  }

  /** Gives each variable one line, for as long as there is room. */
  #addLines(group: Group, variables: readonly Variable[]): void {
    const shown = this.#shown.get(group)!;
    const most = !this.#bounded
      ? Infinity
      : group.inner
      ? MOST.inner
      : group.kind === "globals"
      ? MAX_GLOBALS
      : MOST.outer;
    // Where not all fit, the latest are the likeliest to matter, and functions the least.
    const isData = ([, value]: Variable): number => +(typeof value !== "function");
    const ordered = variables.length <= most || group.kind === "fields"
      ? variables
      : [...variables].reverse().sort((a, b) => isData(b) - isData(a));
    for (const variable of ordered) {
      if (shown.has(variable)) continue;
      if (shown.size >= most) return;
      const [node, complete] = this.#line(group, variable);
      const cost = nodeCost(node, indentOf(group));
      if (!this.#budget.afford(cost)) return;
      shown.set(variable, { node, cost, complete });
      if (isObject(variable[1]) && !node.redacted && !this.#homes.has(variable[1])) {
        this.#homes.set(variable[1], [group, variable]);
      }
    }
  }

  #line(group: Group, variable: Variable): [ValueNode, complete: boolean] {
    const whole = this.#nodeOf(variable);
    const home = whole.children?.length ? this.#homes.get(variable[1]) : undefined;
    const line = this.#bounded ? flattened(whole) : undefined;
    // An outer frame reads better with a line of its own than with a reference.
    if (!home || (line && home[0] !== group && (line[1] || !group.inner))) {
      return line ?? [calm(whole, { values: Infinity })!, true];
    }
    const [place, first] = home;
    const text = `same as ${this.#nodeOf(first).name}${
      place === group ? "" : ` ${placeOf(place)}`
    }`;
    return [{ name: whole.name, type: whole.type, text }, true];
  }

  /** Shows a variable whole if it is small, or else along the way to what the statement names. */
  #open(group: Group, variable: Variable): void {
    const shown = this.#shown.get(group)!.get(variable);
    const whole = this.#nodeOf(variable);
    const home = this.#homes.get(variable[1]);
    const isRepeat = home && home[1] !== variable && whole.children?.length;
    if (!shown || shown.cost.lines > 1 || shown.node === whole || isRepeat || !this.#bounded) {
      return;
    }
    const { scene } = group;
    const small = calm(whole, { values: this.#small.lines });
    if (small && this.#replace(group, shown, small, true)) return;
    const part = opened(whole, scene?.leads.get(variable[0]) ?? new Map(), (lead) => {
      const entry = scene!.entryAt(lead);
      return entry && this.#nodeOf(entry);
    });
    this.#replace(group, shown, part, false);
  }

  #replace(group: Group, shown: Shown, node: ValueNode, complete: boolean): boolean {
    const cost = nodeCost(node, indentOf(group));
    const total = {
      lines: this.#opened.lines + cost.lines - 1,
      bytes: this.#opened.bytes + cost.bytes,
    };
    const fits = within(cost, this.#small) && (this.#small !== SMALL || within(total, OPENED));
    if (!fits || !this.#budget.afford(cost, shown.cost)) return false;
    Object.assign(this.#opened, total);
    Object.assign(shown, { node, cost, complete });
    return true;
  }

  /** Puts the nodes in the order of their variables, and says what is missing. */
  #finish(groups: readonly Group[], cut: number): string | undefined {
    let missing = 0;
    for (const group of groups.filter(({ kind }) => kind !== "whole")) {
      const shown = this.#shown.get(group)!;
      for (const one of group.variables.flatMap((variable) => shown.get(variable) ?? [])) {
        group.nodes.push(one.node);
        if (!one.complete || isSummarised(one.node)) cut++;
      }
      const more = group.variables.length - shown.size;
      missing += more;
      if (group.frame) noteMore(group.frame, more);
    }
    const parts = [
      ...missing > 0 ? [counted(missing, "variable")] : [],
      ...cut > 0 ? [`parts of ${counted(cut, "value")}`] : [],
    ];
    return parts.length === 0
      ? undefined
      : `${parts.join(" and ")}. For all, set DETAIL to "full" (XDBG_DETAIL=full).`;
  }
}

function noteMore(frame: ReportFrame, more: number): void {
  if (more > 0) frame.moreVariables = more;
  if (frame.variables?.length === 0) delete frame.variables;
}

function isSummarised({ omitted, children }: ValueNode): boolean {
  return omitted?.limit === "DETAIL" || children?.some(isSummarised) === true;
}

function placeOf({ kind, frame }: Group): string {
  if (frame) return `in ${frame.function}, line ${frame.line} of ${frame.file.split("/").pop()}`;
  return kind === "fields" ? "among the error's fields" : `under ${kind}()`;
}
