/** The debugger's half of stopping at the throw of an error that turns out to be uncaught. */
import type { Described } from "./agent/throws.ts";
import { AGENT } from "./agent_key.ts";
import { asAwaiting, isReadable, locate, type Shown } from "./awaiting_callers.ts";
import { type Call, callsOf, frameOf, maySuspend, ownPath, SCOPE_KEEPER } from "./calls.ts";
import type { Engine } from "./engine.ts";
import type { CallFrame, Paused } from "./protocol.ts";
import type { Scripts } from "./scripts.ts";

/** Each frame costs every throw a request. Outer ones are listed, but have no variables. */
const MAX_SCOPES = 32;

/** Has the agent keep the scopes of the throw at which the engine is paused. */
export async function keepThrow(
  engine: Engine,
  { data, callFrames }: Paused,
  calls: Call[],
): Promise<void> {
  const top = calls.at(-1);
  if (!data || !top || (top.added && top.raw === callFrames[0])) return;
  const kept = calls.slice(-MAX_SCOPES).reverse();
  const places = calls.toReversed().map(({ raw: { location, functionLocation, functionName } }) => (
    { location, functionLocation, functionName }
  ));
  const around = ownPath(top).map(({ type }) => type);
  const isNew = top.raw === callFrames[0] && around.includes("ThrowStatement") &&
    !around.includes("CatchClause");
  const isAwaited = engine.runtime === "bun" && calls.length === 1 && maySuspend(top);
  const how = isNew ? "new" : isAwaited ? "awaited" : "other";
  await Promise.allSettled([
    ...kept.map((call, at) =>
      engine.value(`void (${AGENT}.throws.pending[${at}] = ${SCOPE_KEEPER})`, call)
    ),
    engine.askAbout(data, `throws.keep(value, ${JSON.stringify(places)}, "${how}")`),
  ]);
}

/** An error that the program is dying of, or a cause of it. */
export interface Fatal {
  detail: string;
  /** An expression for the error itself. */
  error: string;
  /** Outermost first. */
  shown: Shown[];
}

async function awaitersOf(
  scripts: Scripts,
  { passed, awaiting, captured }: Described<CallFrame>,
  calls: Call[],
  entry: string,
): Promise<Shown[]> {
  const shown: Shown[] = [];
  // A caller that was still on the stack at the throw gets the error again from its `await`.
  const onStack = [...calls];
  for (const [at, place] of passed.entries()) {
    const [call] = await callsOf(scripts, [place]);
    if (!call) continue;
    const same = onStack.findLastIndex(({ fn, line }) => fn === call.fn && line === call.line);
    if (same >= 0 && same < calls.length - 1) onStack.length = same;
    else shown.unshift(asAwaiting({ ...call, kept: `${entry}.passed[${at}].scope` }));
  }
  if (shown.length > 0) return shown;
  for (const [at, frame] of awaiting.entries()) {
    shown.push(await locate(scripts, frame, captured[at] ? `${entry}.captured[${at}]` : undefined));
  }
  return shown;
}

/** The error that the program is dying of, after its causes. */
export async function fatalThrows(engine: Engine, scripts: Scripts): Promise<Fatal[]> {
  const chain: Fatal[] = [];
  for (const described of await engine.ask<Described<CallFrame>[]>("throws.describe()")) {
    const entry = `${AGENT}.throws.fatal[${chain.length}]`;
    const calls = await callsOf(scripts, described.places);
    calls.toReversed().slice(0, MAX_SCOPES)
      .forEach((call, at) => call.kept = `${entry}.scopes[${at}]`);
    const shown = calls.length === 0
      ? described.created.map((frame) => ({ frame: { ...frame, unreadable: true } }))
      : [
        ...await awaitersOf(scripts, described, calls, entry),
        ...calls.map((call) => ({
          call,
          frame: { ...frameOf(call), unreadable: !isReadable(call) },
        })),
      ];
    chain.push({ detail: described.detail, error: `${entry}.error`, shown });
  }
  return chain;
}
