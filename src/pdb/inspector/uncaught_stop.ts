/** The debugger's half of stopping at the throw of an error that turns out to be uncaught. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { originOf } from "../../stacks/frame_origin.ts";
import type { StackFrame } from "../../stacks/stack.ts";
import type { Frame } from "../target.ts";
import { AGENT } from "./agent_key.ts";
import { type Call, callsOf, frameOf, ownPath } from "./calls.ts";
import type { Engine } from "./engine.ts";
import type { CallFrame, Paused } from "./protocol.ts";
import type { Scripts } from "./scripts.ts";

/** Each frame costs every throw a request. Outer ones are listed, but have no variables. */
const MAX_SCOPES = 32;
const CODE = `${GENERATED_PREFIX}code`;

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
  await Promise.allSettled([
    ...kept.map((call, at) =>
      engine.value(`void (${AGENT}.throws.pending[${at}] = (${CODE}) => eval(${CODE}))`, call)
    ),
    engine.askAbout(data, `throws.keep(value, ${JSON.stringify(places)}, ${isNew})`),
  ]);
}

/** The error that the program is dying of. It has no `calls` if it was never seen to be thrown. */
export async function fatalThrow(
  engine: Engine,
  scripts: Scripts,
): Promise<{ detail: string; calls: Call[]; frames: Frame[] }> {
  const { detail, places, stack } = await engine
    .ask<{ detail: string; places: CallFrame[]; stack: StackFrame[] }>("throws.describe()");
  const calls = await callsOf(scripts, places);
  calls.toReversed().slice(0, MAX_SCOPES).forEach((call, at) => call.kept = at);
  const created = stack.filter((frame) => originOf(frame) === "user").reverse()
    .map(({ file, line, function: name }) => ({ file, line, function: name }));
  return { detail, calls, frames: calls.length > 0 ? calls.map(frameOf) : created };
}
