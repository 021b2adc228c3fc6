/** A `Target` over variables that were captured, rather than over a paused program. */
import {
  type LiveFrame,
  liveFrames,
  moduleScope,
  moduleVariables,
} from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { EndedTarget, runInScope } from "./ended_target.ts";
import { causeLine, causesOf } from "./error_chain.ts";
import { type Frame, PromptError, type Stop, type Target } from "./target.ts";
import { errorLine, variableLine, type View, VIEWS } from "./views.ts";

type Variables = Map<string, unknown>;

interface Scope {
  has(name: string): boolean;
  get(name: string): unknown;
  set(name: string, value: unknown): unknown;
}

/** A module's top level as it is now, since its functions can change it. Assignments stay here. */
function topLevelOf(file: string): Scope {
  const assigned: Variables = new Map();
  const now = (): Variables => new Map([...moduleScope(file), ...assigned]);
  return {
    has: (name) => now().has(name),
    get: (name) => now().get(name),
    set: (name, value) => assigned.set(name, value),
  };
}

/** Names lead to the first of `scopes` that has them, and all others to the globals. */
function scopeOver(scopes: Scope[]): object {
  const holder = (name: string | symbol): Scope | undefined =>
    scopes.find((scope) => scope.has(name as string));
  return new Proxy({}, {
    has: (_, name) => holder(name) !== undefined,
    get: (_, name) => holder(name)?.get(name as string),
    set: (_, name, value) => holder(name)?.set(name as string, value) !== undefined,
  });
}

let promptCodeModule: Promise<typeof import("./prompt_code.ts")> | undefined;

/** Loads the parser for what is typed. After that, evaluating needs no turn of the event loop. */
export function loadPromptCode(): Promise<typeof import("./prompt_code.ts")> {
  return promptCodeModule ??= import("./prompt_code.ts");
}

/** The user's own among an error's frames, outermost first. */
export function ownFrames(frames: readonly LiveFrame[]): LiveFrame[] {
  return frames.filter((frame) => originOf(frame) === "user").reverse();
}

function isUnreadable({ variables, function: name, file }: LiveFrame): boolean {
  return !variables && (name !== "<module>" || moduleScope(file).length === 0);
}

/** The frames of one error, with their variables as the prompt has left them. */
interface Traceback {
  frames: readonly LiveFrame[];
  variables: Variables[];
  error: unknown;
}

function traceback(frames: readonly LiveFrame[], error: unknown): Traceback {
  return { frames, variables: frames.map((frame) => new Map(frame.variables)), error };
}

/** Lets the debugger walk frames that have ended, and evaluate against what they held. */
export class CapturedTarget extends EndedTarget implements Target {
  /** The error's causes, and then the error. */
  readonly #chain: Traceback[];
  readonly #topLevels = new Map<string, Scope>();
  readonly #declared: Variables = new Map();
  readonly #hasError: boolean;
  #selected: Traceback;

  /** `frames` are outermost first, as the runtime gave them. `thrown` holds what ended them. */
  constructor(frames: readonly LiveFrame[], thrown?: { error: unknown }) {
    super("These frames have ended, and cannot run again");
    const causes = causesOf(thrown?.error)
      .map((cause) => traceback(ownFrames(liveFrames(cause)), cause));
    this.#selected = traceback(frames, thrown?.error);
    this.#chain = [...causes, this.#selected];
    this.#hasError = thrown !== undefined;
    this.selectException(causes.length);
    for (const { file } of this.#chain.flatMap(({ frames }) => frames)) {
      this.#topLevels.set(file, topLevelOf(file));
    }
  }

  start(): Promise<Stop> {
    const shown = (frame: LiveFrame): Frame => ({
      ...originalFrame(frame),
      unreadable: isUnreadable(frame),
    });
    const causes = this.#chain
      .map(({ frames, error }) => ({ detail: causeLine(error), frames: frames.map(shown) }));
    const { frames } = causes.pop()!;
    const detail = errorLine(this.#chain.at(-1)!.error);
    const error = this.#hasError ? { detail, causes } : {};
    return Promise.resolve({ reason: "exception", frames, breakpoints: [], ...error });
  }

  selectException(index: number): void {
    this.#selected = this.#chain[index];
    if (this.#hasError) this.#declared.set("$_exception", this.#selected.error);
  }

  async evaluate(frame: number, source: string, view: View): Promise<string> {
    const { promptCode } = await loadPromptCode();
    const code = promptCode(source);
    const { frames, variables } = this.#selected;
    const own = variables[frame];
    const scope = scopeOver([own, this.#topLevels.get(frames[frame].file)!, this.#declared]);
    const fresh = code.declared.filter((name) => !(name in scope));
    for (const name of fresh) this.#declared.set(name, undefined);
    try {
      const result = runInScope(code, scope, own.get("this"));
      const [value] = Array.isArray(result) ? result : await result;
      return VIEWS[view](value);
    } catch (error) {
      for (const name of fresh) this.#declared.delete(name);
      throw error instanceof PromptError ? error : new PromptError(errorLine(error));
    }
  }

  variables(frame: number): Promise<[string, string][]> {
    const { file, function: name, variables } = this.#selected.frames[frame];
    const all = !variables && name === "<module>"
      ? moduleVariables(file)
      : [...this.#selected.variables[frame]];
    return Promise.resolve(all.map(([name, value]) => [name, variableLine(name, value)]));
  }
}
