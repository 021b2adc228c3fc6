/** One frame of a focused block: its statement, the failing part, and the values that it names. */
import type { Variable } from "../../captures/captured_locals.ts";
import type { NamedValue, ReportFrame, Statement } from "../../records/report.ts";
import type { StackFrame } from "../../stacks/stack.ts";
import { Concealed } from "../../values/concealed.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { follow, type Followed, type Step } from "./follow.ts";
import { type Clues, failingSpan, markOf, type Span } from "./mark.ts";
import { type Leads, sizeOf, summary } from "./shorten.ts";
import { type Written, writtenStatement } from "./written_statement.ts";

type Mask = (text: string) => string;

const MAX_CHAINS = 12;
const MAX_KEYS = 12;
const MAX_LINE = 160;

/** What the keys of a container tell about one that it lacks. */
function keysNote(parent: ValueNode, key: string): string {
  const { children, list } = parent;
  if (!children) return "";
  if (list && /^-?\d+$/.test(key)) return ` (the length is ${sizeOf(parent)})`;
  if (list) return " (no such key in a list)";
  const like = (name: string): number =>
    +name.toLowerCase().startsWith(key.slice(0, 2).toLowerCase());
  const names = children.map(({ name }) => name.slice(0, 40));
  if (names.length > MAX_KEYS) names.sort((a, b) => like(b) - like(a)).length = MAX_KEYS;
  const more = sizeOf(parent) - names.length;
  const all = [...names, ...more > 0 ? [`... ${more} more`] : []].join(", ");
  return ` (no such key; ${
    all ? `there ${sizeOf(parent) === 1 ? "is" : "are"} ${all}` : "there are none"
  })`;
}

/** What the source says about one frame. The program has paid nothing for it. */
export class Scene {
  /** The names of the variables that the statement names, the failing one first. */
  readonly named: string[];
  /** The live values on the way to what it names, which the snapshot is to take. */
  readonly wanted: Variable[] = [];
  /** By variable, the keys that lead to what it names. */
  readonly leads: Leads = new Map();
  readonly #written: Written;
  readonly #followed: Followed[];
  readonly #span: Span | undefined;
  readonly #entries = new Map<Step | Followed | Leads, Variable>();

  private constructor(
    written: Written,
    variables: readonly Variable[],
    clues: Omit<Clues, "followed">,
  ) {
    const followed = written.chains.flatMap((chain) => follow(chain, variables) ?? []);
    const span = this.#span = failingSpan(written, { ...clues, followed });
    const rank = ({ chain: { start } }: Followed): number =>
      !span ? 0 : start === span.start ? 0 : span.start < start && start < span.end ? 1 : 2;
    followed.sort((a, b) => rank(a) - rank(b));
    this.#written = written;
    this.named = [...new Set(followed.map(({ root }) => root[0]))];
    this.#followed = followed.filter(({ steps }) => steps.length > 0).slice(0, MAX_CHAINS);
    for (const one of this.#followed) this.#want(one);
  }

  /** The scene at a frame, if its source can be read. */
  static at(
    frame: StackFrame,
    variables: readonly Variable[],
    clues: Omit<Clues, "followed">,
  ): Scene | undefined {
    const written = writtenStatement(frame);
    return written && new Scene(written, variables, clues);
  }

  #want(followed: Followed): void {
    const branch = (leads: Leads, key: string): Leads =>
      leads.get(key) ?? leads.set(key, new Map()).get(key)!;
    // A method says nothing that the source does not.
    if (typeof followed.steps.at(-1)!.value === "function") followed.steps.pop();
    let leads = branch(this.leads, followed.root[0]);
    this.#entries.set(followed, followed.root);
    this.wanted.push(followed.root);
    for (const step of followed.steps) {
      const entry: Variable = [step.key, step.secret ? new Concealed(step.value) : step.value];
      this.wanted.push(entry);
      this.#entries.set(step, entry);
      leads = branch(leads, step.key);
      if (!step.missing) this.#entries.set(leads, entry);
    }
  }

  /** The live member that a lead stands for. */
  entryAt(lead: Leads): Variable | undefined {
    return this.#entries.get(lead);
  }

  /** The values that the statement names. Before one that is nothing comes the object that holds it. */
  values(nodeOf: (entry: Variable) => ValueNode, mask: Mask): NamedValue[] {
    const values = new Map<string, string>();
    for (const followed of this.#followed) {
      const nodes = [followed, ...followed.steps].map((key) => nodeOf(this.#entries.get(key)!));
      const secret = nodes.findIndex(({ redacted }) => redacted);
      const last = secret < 0 ? followed.steps.length : secret;
      const step = followed.steps[last - 1];
      const isNothing = step && !step.missing && followed.broken && last > 1;
      for (let at = isNothing ? last - 1 : last; at <= last && at > 0; at++) {
        const { link, key, missing } = followed.steps[at - 1];
        const text = this.#written.code.text.slice(followed.chain.start, link.end);
        const note = missing ? keysNote(nodes[at - 1], key) : "";
        values.set(mask(tidy(text)), summary(nodes[at]).text + note);
      }
    }
    return [...values].map(([expression, value]) => ({ expression, value }));
  }

  /** The mark to stand under the frame's `source`, unless masking or cutting has moved its place. */
  mark({ source = "" }: ReportFrame, evenWhole: boolean): string | undefined {
    const mark = this.#span && markOf(this.#written, this.#span);
    if (!mark) return undefined;
    const line = this.#written.lines[this.#written.own].trim();
    const isWhole = !mark.startsWith(" ") && mark.length >= line.replace(/;$/, "").length;
    const marked = line.slice(0, mark.length);
    // Escapes and wide characters would push the text away from its mark.
    const holds = source.startsWith(marked) &&
      /^[ -~\xa0-\u052f]*$/.test(marked.slice(0, mark.indexOf("^")));
    return holds && (evenWhole || !isWhole) ? mark : undefined;
  }

  /** The statement's lines, at most `most` around the frame's own. None if it has only that one. */
  statement({ line, source }: ReportFrame, most: number, mask: Mask): Statement | undefined {
    const { lines, own } = this.#written;
    if (lines.length < 2 || source === undefined) return undefined;
    const first = Math.max(0, Math.min(own - Math.ceil(most / 2), lines.length - most));
    // Masked as one text, since a secret's name may stand on the line before it.
    const masked = mask(lines.join("\n")).split("\n");
    if (masked.length !== lines.length) return undefined;
    const shown = masked.slice(first, first + most).map((text) =>
      text.replace(/^\s+/, (space) => space.replace(/[^ ]/g, "  ")).trimEnd()
    );
    const indent = Math.min(...shown.filter(Boolean).map((text) => text.search(/\S/)));
    if (shown[own - first].trim() !== source) return undefined;
    const cut = (text: string, index: number): string =>
      text.length > MAX_LINE && index !== own - first ? `${text.slice(0, MAX_LINE)}...` : text;
    return {
      line: line - own + first,
      lines: shown.map((text, index) => cut(text.slice(indent), index)),
    };
  }
}

/** An expression on one line, without what only TypeScript reads. */
function tidy(text: string): string {
  const plain = text.replace(/\s*\n\s*/g, "").replace(/!(?=[.[\]]|\?\.)/g, "");
  // A path that ends inside the brackets which it started with.
  const open = plain.split("(").length - plain.split(")").length;
  return plain.slice(Math.max(0, open), MAX_LINE);
}
