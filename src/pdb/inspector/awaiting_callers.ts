/** The callers that are off the stack while they wait in an `await`. */
import type { Frame } from "../target.ts";
import { type Call, frameOf, keepScope, maySuspend, returning } from "./calls.ts";
import type { Engine } from "./engine.ts";
import type { AsyncTrace } from "./protocol.ts";
import { isAtEnd, type Spot } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { isTopLevel } from "./syntax.ts";

/** A frame as the user sees it, with its call if its place in the running code is known. */
export interface Shown {
  frame: Frame;
  call?: Call;
}

/** Whether code can be evaluated in a call. */
export function isReadable(call: Call | undefined): boolean {
  return Boolean(call?.callFrameId ?? call?.kept);
}

/** An awaiting call as the user sees it. */
export function asAwaiting(call: Call): Shown {
  return { call, frame: { ...frameOf(call), awaiting: true, unreadable: !isReadable(call) } };
}

function callAt(spot: Spot, kept?: string): Call {
  const raw = { callFrameId: "", functionName: "", location: spot.location, scopeChain: [] };
  return { ...spot, raw, kept };
}

/** Finds an awaiting frame of a stack's text in the running code. `traced` may tell its `await`. */
export async function locate(
  scripts: Scripts,
  frame: Frame,
  kept?: string,
  traced: Spot[] = [],
): Promise<Shown> {
  const isWaiting = (spot: Spot): boolean =>
    spot.file === frame.file && !isAtEnd(spot) && maySuspend(spot);
  const name = frame.function.split(/[. ]/).pop();
  for (const id of scripts.ids()) {
    if (!await scripts.holds(id, frame.file)) continue;
    const waits = (await scripts.spots(id)).filter(isWaiting);
    const named = waits.filter((spot) => frameOf(spot).function === name);
    const exact = [...named, ...waits].find(({ line }) => line === frame.line);
    if (exact) return asAwaiting(callAt(exact, kept));
    // Bun may give the function's heading, and V8 a later line of the statement.
    const headed = waits.filter(({ script, fn }) => script.startOf(fn)?.line === frame.line);
    const known = traced.find((spot) => spot.fn === headed[0]?.fn && isWaiting(spot)) ??
      (headed.length > 0 && headed.every(({ line }) => line === headed[0].line) && headed[0]);
    if (known) return asAwaiting(callAt(known, kept));
    const near = headed[0] ?? named.findLast(({ line }) => line < frame.line);
    if (near) return asAwaiting(callAt({ ...near, line: frame.line }, kept));
  }
  return { frame: { ...frame, awaiting: true, unreadable: true } };
}

/** Bun's stacks leave out an awaiting top level, which its trace of who started what still has. */
function topLevelAwaiting(
  spots: Spot[],
  outermost: Call | undefined,
): Spot | undefined {
  const callers = spots.slice(spots.findLastIndex(({ fn }) => fn === outermost?.fn) + 1);
  const last = callers.at(-1);
  const isChain = callers.length < spots.length && callers.slice(0, -1).every(returning);
  return isChain && last && isTopLevel(last.fn) && maySuspend(last) ? last : undefined;
}

/** Finds the awaiting callers of each stop, and keeps the variables of those that a step has seen. */
export class AwaitingCallers {
  readonly #engine: Engine;
  readonly #scripts: Scripts;
  /** The calls of the last stop, of which those that were about to wait have their scopes kept. */
  #before: Call[] = [];

  constructor(engine: Engine, scripts: Scripts) {
    this.#engine = engine;
    this.#scripts = scripts;
  }

  /** Notes the calls that a step starts from: no engine can read a call once it waits. */
  async remember(calls: Call[]): Promise<void> {
    const innermost = calls.findLastIndex(({ fn }) => fn.async);
    this.#before = await Promise.all(
      calls.map((call, at) =>
        at < innermost && call.callFrameId && maySuspend(call)
          ? keepScope(this.#engine, call, `caller ${at}`)
          : { ...call, callFrameId: undefined }
      ),
    );
  }

  /** The next stop may be in another run of the same functions. */
  forget(): void {
    this.#before = [];
  }

  async #spotsOf(trace: AsyncTrace | undefined): Promise<Spot[]> {
    const spots: Spot[] = [];
    for (; trace; trace = trace.parent) {
      for (const { scriptId, lineNumber, columnNumber } of trace.callFrames) {
        const script = await this.#scripts.get(scriptId);
        // Only Bun is asked for a trace, and it counts these from 1.
        const location = { scriptId, lineNumber: lineNumber - 1, columnNumber: columnNumber - 1 };
        const spot = script?.spotAt(location);
        if (spot) spots.push(spot);
      }
    }
    return spots;
  }

  /** The callers that wait for the outermost of `calls`, outermost first. */
  async of([first]: Call[], trace: AsyncTrace | undefined): Promise<Shown[]> {
    if (!first || isTopLevel(first.fn)) return [];
    const frames = await this.#engine.ask<Frame[]>("awaitingIn()", first).catch(() => []);
    const found: Shown[] = [];
    const traced = await this.#spotsOf(trace);
    for (const frame of frames) found.push(await locate(this.#scripts, frame, undefined, traced));
    const top = topLevelAwaiting(traced, found[0] ? found[0].call : first);
    if (top) found.unshift(asAwaiting(callAt(top)));
    const own = this.#before.findLastIndex(({ fn }) => fn === first.fn);
    const known = this.#before.slice(0, Math.max(own, 0)).filter(maySuspend);
    return found.map((shown, at) => {
      const call = known[known.length - found.length + at];
      return call?.kept && call.fn === shown.call?.fn ? asAwaiting(call) : shown;
    });
  }
}
