/** A `Target` over a saved crash, or over what a block holds. */
import { callsIn, type Crash, errorsIn } from "../../records/crash.ts";
import type { ErrorReport, ExceptionReport, ReportFrame } from "../../records/report.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { EndedTarget, runInScope } from "../ended_target.ts";
import { promptCode } from "../prompt_code.ts";
import { type Frame, PromptError, type Stop, type Target } from "../target.ts";
import { errorLine, variableLine, type View, VIEWS } from "../views.ts";
import { Gap, inert, lacking } from "./gaps.ts";
import { Reviver } from "./reviver.ts";
import { openPrivateNames, savedScope, type Variables } from "./saved_scope.ts";
import { offerSavedSource } from "./saved_source.ts";

/** A crash, or a block alone. */
export type Remains = Pick<Crash, "error"> & Partial<Crash>;

const NOWHERE: ReportFrame = { file: "<unknown>", line: 0, column: 0, function: "<anonymous>" };
const READ_BY_PEOPLE: readonly View[] = ["line", "result", "pretty", "hexdump"];

const noThis = (): never => lacking("this is not among the saved variables of this frame");
const UNKNOWN_THIS = new Proxy({}, { get: noThis, has: noThis, ownKeys: noThis });

interface SavedError {
  detail: string;
  frames: ReportFrame[];
  thrown: ValueNode;
}

/** The frames of the block's own error, with the reporting place's variables where they belong. */
function framesOf(error: ExceptionReport): ReportFrame[] {
  const frames = callsIn(error);
  const { from, locals = [] } = error;
  if (!from && frames.length === 0) return [{ ...NOWHERE, variables: locals }];
  const at = from
    ? frames.findLastIndex(({ file, function: name }) =>
      file === from.file && name === from.function
    )
    : frames.length - 1;
  if (at >= 0) {
    return frames.with(at, {
      ...frames[at],
      variables: [...frames[at].variables ?? [], ...locals],
    });
  }
  return locals.length > 0 || frames.length === 0
    ? [{ ...from!, variables: locals }, ...frames]
    : frames;
}

/** The error as far as its block describes it. */
function describedError({ type, message, fields = [], related = [] }: ErrorReport): ValueNode {
  const text = (name: string, text: string): ValueNode => ({ name, type: "string", text });
  const held = related.flatMap(({ relation, error }) =>
    error && relation === "cause" ? [{ ...describedError(error), name: relation }] : []
  );
  const children = [text("name", type), text("message", message), ...fields, ...held];
  return { name: "thrown", type, children };
}

/** Lets the debugger walk the frames of a crash, and evaluate against its revived values. */
export class SavedTarget extends EndedTarget implements Target {
  readonly #remains: Remains;
  /** The deepest cause first, and the error itself last. */
  readonly #errors: SavedError[];
  readonly #reviver: Reviver;
  readonly #scopes = new Map<readonly ValueNode[], Variables>();
  readonly #declared: Variables = new Map();
  #selected: SavedError;

  constructor(remains: Remains) {
    super("This crash is over, and its program cannot run again");
    const { error, thrown = [], files = [], classes } = remains;
    this.#remains = remains;
    this.#errors = errorsIn(error).map((one, at) => ({
      detail: inert(one.message ? `${one.type}: ${one.message}` : one.type),
      frames: at === 0 ? framesOf(error) : callsIn(one),
      thrown: thrown[at] ?? describedError(one),
    })).reverse();
    this.#selected = this.#errors.at(-1)!;
    const frames = this.#errors.flatMap((one) => one.frames);
    this.#reviver = new Reviver([
      ...[...frames, ...files].flatMap(({ variables }) => variables ?? []),
      ...this.#errors.map((one) => one.thrown),
      ...error.globals ?? [],
    ], classes);
    offerSavedSource(frames, files);
  }

  start(): Promise<Stop> {
    const causes = this.#errors.map(({ detail, frames }) => ({
      detail,
      frames: frames.map((frame): Frame => ({
        file: inert(frame.file),
        line: frame.line,
        function: inert(frame.function),
      })),
    }));
    return Promise.resolve({ reason: "exception", breakpoints: [], ...causes.pop()!, causes });
  }

  selectException(index: number): void {
    this.#selected = this.#errors[index];
  }

  async evaluate(frame: number, source: string, view: View): Promise<string> {
    const code = promptCode(openPrivateNames(source));
    const { caveats } = this.#reviver;
    const { file, variables } = this.#selected.frames[frame];
    const { error, files } = this.#remains;
    const own = this.#revive(variables);
    const scope = savedScope([
      own,
      this.#revive(files?.find((one) => one.file === file)?.variables),
      this.#revive(error.globals),
      this.#specials(),
      this.#declared,
    ], caveats);
    caveats.take();
    try {
      const self = own.get("this");
      const isKnown = self !== undefined && !(self instanceof Gap);
      const [value] = await runInScope(code, scope, isKnown ? self : UNKNOWN_THIS);
      const text = VIEWS[view](value === UNKNOWN_THIS ? noThis() : value);
      const notes = READ_BY_PEOPLE.includes(view) ? caveats.take() : [];
      return [text, ...notes.map((note) => `(${note})`)].filter(Boolean).join("\n");
    } catch (failure) {
      throw failure instanceof PromptError ? failure : new PromptError(inert(errorLine(failure)));
    }
  }

  variables(frame: number): Promise<[string, string][]> {
    const { file, function: name, variables } = this.#selected.frames[frame];
    const topLevel = name === "<module>"
      ? this.#remains.files?.find((one) => one.file === file)?.variables
      : undefined;
    const all = new Map([...this.#revive(topLevel), ...this.#revive(variables)]);
    return Promise.resolve(
      [...all].map(([name, value]) => [inert(name), variableLine(name, value)]),
    );
  }

  #specials(): Variables {
    const { error: { history }, context } = this.#remains;
    const thrown = this.#reviver.value(this.#selected.thrown);
    return new Map([["$_exception", thrown], ["$_history", history ?? []], [
      "$_context",
      context ?? {},
    ]]);
  }

  #revive(nodes: readonly ValueNode[] | undefined): Variables {
    if (!nodes) return new Map();
    if (!this.#scopes.has(nodes)) {
      this.#scopes.set(nodes, new Map(nodes.map((node) => [node.name, this.#reviver.value(node)])));
    }
    return this.#scopes.get(nodes)!;
  }
}
