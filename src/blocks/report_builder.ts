import { liveFrames, type Variable } from "../captures/captured_locals.ts";
import { localsStore } from "../captures/locals_store.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { config } from "../core/state.ts";
import type { ErrorReport, Place, RelatedError, ReportFrame } from "../records/report.ts";
import { attempt } from "../runtime/platform.ts";
import { type AppendedStack, appendedStacks } from "../stacks/appended_stacks.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { projectPath } from "../stacks/project_path.ts";
import { sourceLine } from "../stacks/source_lines.ts";
import { shortNameOf, type StackFrame } from "../stacks/stack.ts";
import { isError } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import type { Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { reasonOf } from "./error_reason.ts";
import type { Title } from "./error_title.ts";
import { Focus } from "./focus/focus.ts";
import { type Group, type Role, takeGroups } from "./focus/group.ts";
import { passedArguments } from "./focus/passed_arguments.ts";
import { Scene } from "./focus/scene.ts";
import { foldFrames } from "./fold_frames.ts";
import { heldErrors, MAX_ERRORS } from "./held_errors.ts";
import type { LiveParts } from "./saved/live_parts.ts";
import type { BlockFrame } from "./scopes.ts";

const MAX_SOURCE = 240;
const MAX_CLUE = 2000;

/** Gives the program's innermost frames what they were passed, if they have no variables. */
function addArguments(stack: BlockFrame[]): void {
  const own = stack.filter((frame) => originOf(frame) !== "self");
  for (const [index, frame] of own.slice(0, 3).entries()) {
    const caller: BlockFrame | undefined = own[index + 1];
    if (frame.variables || !caller?.variables || originOf(frame) !== "user") continue;
    const variables = attempt(() =>
      passedArguments(frame, caller, caller.inScope ?? caller.variables!)
    );
    stack[stack.indexOf(frame)] = { ...frame, variables };
  }
}

/**
 * Turns live errors and variables into plain data. What its methods return is filled in by
 * `finish`: all values must be taken together to share the record's bounds, and before any text, so
 * that a secret found among them is masked in messages and source lines too.
 */
export class ReportBuilder {
  /** Whether the report is to fit on a screen or two. */
  readonly focused: boolean = config.DETAIL === "focused";
  /** What the parts of the report were made from. */
  readonly live: LiveParts = { frames: new Map(), errors: new Map(), locals: [] };
  readonly #snapshot: Snapshot;
  readonly #withVariables: boolean;
  readonly #groups: Group[] = [];
  readonly #lastSteps: ((nodes: ReadonlyMap<Variable, ValueNode>) => void)[] = [];
  readonly #seen = new Set<unknown>();
  #outermost: ErrorReport | undefined;
  #hasOwnFrames = false;
  #errors = 0;
  #nesting = 0;

  constructor(snapshot: Snapshot, withVariables: boolean) {
    this.#snapshot = snapshot;
    this.#withVariables = withVariables;
  }

  /** The nodes of some variables. Of a value met twice, only the `first` is shown in full. */
  values(variables: readonly Variable[], role: Role, first: boolean = false): ValueNode[] {
    return this.#group(variables, role, first).nodes;
  }

  /** A frame as a place with its source line. */
  place(frame: StackFrame): Place {
    const { line, column } = frame;
    const place: Place = { file: "", line, column, function: "" };
    this.#lastSteps.push(() => {
      place.file = this.#snapshot.text(projectPath(frame.file));
      place.function = this.#snapshot.text(frame.function);
      const source = sourceLine(frame.file, line);
      if (source === undefined) return;
      const masked = this.#snapshot.text(source);
      place.source = masked.length > MAX_SOURCE ? `${masked.slice(0, MAX_SOURCE)}...` : masked;
    });
    return place;
  }

  /** A stack as the entries of a traceback. `message` is that of the error which arose in it. */
  frames(stack: readonly BlockFrame[], message?: string): ErrorReport["frames"] {
    const written = stack.map(originalFrame);
    if (this.#withVariables && localsStore()) addArguments(written);
    // Once the user has a frame to start from, a cause need not list its dependencies' frames.
    this.#hasOwnFrames ||= written.some((frame) => originOf(frame) === "user");
    let depth = 0;
    // Innermost first, so that a value in several frames is shown in full where it failed.
    return foldFrames(written, this.focused && this.#hasOwnFrames).reverse().map((entry) => {
      if ("folded" in entry) return entry;
      const frame: ReportFrame = this.place(entry);
      const [variables, inScope] = this.#withVariables
        ? [entry.variables ?? [], entry.inScope ?? entry.variables ?? []]
        : [[], []];
      const module = stack[written.indexOf(entry)]?.file ?? entry.file;
      this.live.frames.set(frame, { file: entry.file, module, variables: inScope });
      const callee: BlockFrame | undefined = written[written.indexOf(entry) - 1];
      const clues = callee
        ? { callee: shortNameOf(callee) }
        : { message: message?.slice(0, MAX_CLUE) };
      const scene = this.focused ? attempt(() => Scene.at(entry, inScope, clues)) : undefined;
      const nodes = this.values(variables, {
        kind: "frame",
        inner: depth === 0,
        depth,
        frame,
        scene,
      });
      if (variables.length > 0) frame.variables = nodes;
      if (inScope.length > 0) depth++;
      return frame;
    }).reverse();
  }

  /** A thrown value with its traceback, its fields and the errors that it holds. */
  error(
    thrown: unknown,
    frames: readonly BlockFrame[] = liveFrames(thrown),
    title?: Title,
  ): ErrorReport {
    this.#errors++;
    const report = isError(thrown)
      ? this.#ofError(thrown as object, frames, title)
      : this.#ofValue(thrown, frames);
    this.live.errors.set(report, thrown);
    if (this.#nesting === 0) this.#outermost = report;
    return report;
  }

  /** Reads the values and completes everything returned so far. */
  finish(): void {
    const nodes = takeGroups(this.#snapshot, this.#groups, this.focused);
    for (const step of this.#lastSteps) step(nodes);
    const nodeOf = (variable: Variable): ValueNode => nodes.get(variable)!;
    if (this.focused && this.#outermost) {
      new Focus(nodeOf, (text) => this.#snapshot.text(text)).fill(this.#outermost, this.#groups);
      return;
    }
    for (const group of this.#groups) {
      for (const one of group.variables) group.nodes.push(nodeOf(one));
    }
  }

  #group(variables: readonly Variable[], role: Role, first: boolean = false): Group {
    const group: Group = { ...role, nesting: this.#nesting, variables, nodes: [] };
    this.#groups[first ? "unshift" : "push"](group);
    return group;
  }

  #ofValue(thrown: unknown, frames: readonly BlockFrame[]): ErrorReport {
    const report: ErrorReport = { type: "", message: "", frames: this.frames(frames, "") };
    const group = this.#group([["thrown", thrown]], { kind: "fields", inner: true, depth: -1 });
    this.#lastSteps.push((nodes) => {
      const node = nodes.get(group.variables[0])!;
      const { text, complete } = oneLine(node, 200);
      report.type = node.type;
      report.message = typeof thrown === "string" ? this.#snapshot.text(thrown) : text;
      if (complete || typeof thrown === "string") group.variables = [];
      else report.fields = group.nodes;
    });
    return report;
  }

  #ofError(error: object, frames: readonly BlockFrame[], title?: Title): ErrorReport {
    this.#seen.add(error);
    const held = heldErrors(error);
    const { fields, ...heading } = reasonOf(error, held, {
      full: !this.focused,
      privateFields: config.PRIVATE_FIELDS,
      title,
    });
    const report = this.#traceback({ ...heading, frames });
    const role: Role = { kind: "fields", inner: true, depth: this.#nesting === 0 ? -1 : 0 };
    if (fields.length > 0) report.fields = this.values(fields, role);
    this.#nesting++;
    const appended = appendedStacks(error).slice(0, Math.max(0, MAX_ERRORS - this.#errors));
    this.#errors += appended.length;
    const related = [
      ...this.#related(held),
      ...appended.map((stack) => ({ relation: "cause", error: this.#traceback(stack) })),
    ];
    this.#nesting--;
    if (related.length > 0) report.related = related;
    return report;
  }

  #traceback(
    { type, message, frames }: Omit<AppendedStack, "frames"> & { frames: readonly BlockFrame[] },
  ): ErrorReport {
    const report: ErrorReport = { type: "", message: "", frames: this.frames(frames, message) };
    this.#lastSteps.push(() => {
      report.type = this.#snapshot.text(type);
      report.message = this.#snapshot.text(message);
    });
    return report;
  }

  #related(held: readonly Variable[]): RelatedError[] {
    const related: RelatedError[] = [];
    for (const [relation, value] of held) {
      if (this.#errors >= MAX_ERRORS) {
        const note = `left out with all after it: a block shows ${MAX_ERRORS} errors`;
        return [...related, { relation, note }];
      }
      related.push(
        this.#seen.has(value)
          ? { relation, note: "an error shown above" }
          : { relation, error: this.error(value) },
      );
    }
    return related;
  }
}
