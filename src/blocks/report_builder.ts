import { type LiveFrame, liveFrames, type Variable } from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import type { ErrorReport, Place, RelatedError, ReportFrame } from "../records/report.ts";
import { projectPath } from "../stacks/project_path.ts";
import { sourceLine } from "../stacks/source_lines.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { isError } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import type { Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { reasonOf } from "./error_reason.ts";
import { foldFrames } from "./fold_frames.ts";
import { heldErrors, MAX_ERRORS } from "./held_errors.ts";

const MAX_SOURCE = 240;

/**
 * Turns live errors and variables into plain data. What its methods return is filled in by
 * `finish`: all values must be taken together to share the record's bounds, and before any text, so
 * that a secret found among them is masked in messages and source lines too.
 */
export class ReportBuilder {
  readonly #snapshot: Snapshot;
  readonly #withVariables: boolean;
  readonly #groups: { variables: readonly Variable[]; nodes: ValueNode[] }[] = [];
  readonly #lastSteps: (() => void)[] = [];
  readonly #seen = new Set<unknown>();
  #errors = 0;

  constructor(snapshot: Snapshot, withVariables: boolean) {
    this.#snapshot = snapshot;
    this.#withVariables = withVariables;
  }

  /** The nodes of some variables. Of a value met twice, only the `first` is shown in full. */
  values(variables: readonly Variable[], first: boolean = false): ValueNode[] {
    const nodes: ValueNode[] = [];
    this.#groups[first ? "unshift" : "push"]({ variables, nodes });
    return nodes;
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

  /** A stack as the entries of a traceback. */
  frames(stack: readonly LiveFrame[]): ErrorReport["frames"] {
    // Innermost first, so that a value in several frames is shown in full where it failed.
    return foldFrames(stack.map(originalFrame)).reverse()
      .map((entry) => "folded" in entry ? entry : this.#frame(entry)).reverse();
  }

  /** A thrown value with its traceback, its fields and the errors that it holds. */
  error(thrown: unknown, frames: readonly LiveFrame[] = liveFrames(thrown)): ErrorReport {
    this.#errors++;
    const report: ErrorReport = { type: "", message: "", frames: this.frames(frames) };
    if (isError(thrown)) this.#describeError(report, thrown as object);
    else this.#describeValue(report, thrown);
    return report;
  }

  /** Reads the values and completes everything returned so far. */
  finish(): void {
    const nodes = this.#snapshot.takeAll(this.#groups.flatMap((group) => group.variables));
    this.#snapshot.finish();
    let at = 0;
    for (const group of this.#groups) {
      for (const node of nodes.slice(at, at += group.variables.length)) group.nodes.push(node);
    }
    for (const step of this.#lastSteps) step();
  }

  #frame(frame: LiveFrame): ReportFrame {
    const place: ReportFrame = this.place(frame);
    if (this.#withVariables && frame.variables?.length) {
      place.variables = this.values(frame.variables);
    }
    return place;
  }

  #describeValue(report: ErrorReport, thrown: unknown): void {
    const nodes = this.values([["thrown", thrown]]);
    this.#lastSteps.push(() => {
      const { text, complete } = oneLine(nodes[0], 200);
      report.type = nodes[0].type;
      report.message = typeof thrown === "string" ? this.#snapshot.text(thrown) : text;
      if (!complete && typeof thrown !== "string") report.fields = nodes;
    });
  }

  #describeError(report: ErrorReport, error: object): void {
    this.#seen.add(error);
    const held = heldErrors(error);
    const { type, message, fields } = reasonOf(error, held);
    if (fields.length > 0) report.fields = this.values(fields);
    if (held.length > 0) report.related = this.#related(held);
    this.#lastSteps.push(() => {
      report.type = this.#snapshot.text(type);
      report.message = this.#snapshot.text(message);
    });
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
