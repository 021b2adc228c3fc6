/** Reads and changes the variables of a stopped program, by the names that the user wrote. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { PromptError } from "../target.ts";
import { within } from "../time_limit.ts";
import type { View } from "../views.ts";
import type { Answer } from "./agent/prompt_runner.ts";
import { AGENT } from "./agent_key.ts";
import { type Call, returning } from "./calls.ts";
import { Refused } from "./connection.ts";
import type { Engine } from "./engine.ts";
import { type PausedCode, pausedCode } from "./paused_code.ts";
import { asArgument } from "./protocol.ts";
import { isAtEnd } from "./script.ts";
import { type Binding, bindingsAlong, isTopLevel, shadowOf } from "./syntax.ts";

const SLOTS = `${AGENT}.prompt.slots`;

/** The variables that a call can see, by their written names. */
function visible(call: Call | undefined): Map<string, Binding> {
  const found = new Map<string, Binding>();
  if (!call) return found;
  // A function's end lies outside the `try` that the preload puts around its body.
  const body = call.fn.body.body?.find?.((node: { handler?: { param?: { name: string } } }) =>
    node.handler?.param?.name?.startsWith(GENERATED_PREFIX)
  );
  for (
    const binding of bindingsAlong(body && isAtEnd(call) ? [...call.path, body.block] : call.path)
  ) {
    const name = call.script.writtenName(binding.identifier);
    if (name !== undefined) found.set(name, binding);
  }
  return found;
}

/** The variables of a call itself, each on one line. */
export function variablesOf(engine: Engine, call: Call): Promise<[string, string][]> {
  const readers = [...visible(call)]
    .filter(([, { owner, kind, from }]) =>
      owner === call.fn && kind !== "import" && from <= call.offset
    )
    .map(([name, { identifier }]) => `[${JSON.stringify(name)},()=>${identifier.name}]`);
  if (!isTopLevel(call.fn) && call.fn.key) readers.unshift(`["this",()=>this]`);
  return engine.ask(`variables([${readers}])`, call);
}

/** A variable that is written back by the inspector if prompt code changes it. */
interface Loan {
  name: string;
  binding: Binding;
  /** The call in which the variable can be read. */
  holder: Call;
  /** Whether the code works on a copy, as it cannot reach the variable under its written name. */
  copied: boolean;
}

async function canRead(engine: Engine, call: Call, name: string): Promise<boolean> {
  return !(await engine.remote(`void ${name}`, call)).exceptionDetails;
}

/**
 * A transpiler may have renamed a variable, V8 hides those of outer functions that no closure uses,
 * and only V8's inspector can give a constant a new value, or be sure to change a local variable.
 */
async function loansFor(
  engine: Engine,
  calls: Call[],
  { names, declared, assigns }: PausedCode,
): Promise<Loan[]> {
  const call = calls.at(-1)!;
  const loans: Loan[] = [];
  for (const [name, binding] of visible(call)) {
    if (!names.has(name)) continue;
    const actual = binding.identifier.name;
    const isPlain = !assigns && actual === name && binding.owner === call.fn;
    if (isPlain || (binding.kind === "import" && actual === name)) continue;
    const readable = await canRead(engine, call, actual);
    const holder = readable ? call : calls.findLast(({ fn }) => fn === binding.owner);
    if (!holder) throw new PromptError(`${name} is not available: the engine has not kept it`);
    if (!readable && !await canRead(engine, holder, actual)) continue;
    const isForced = binding.kind === "const" && declared.includes(name);
    if (isForced && (engine.runtime === "bun" || !holder.callFrameId)) {
      throw new PromptError(`TypeError: ${name} is a constant, and cannot be changed here`);
    }
    const copied = isForced || holder !== call || actual !== name;
    const mayBeLost = assigns && binding.kind !== "const" && engine.runtime !== "bun";
    if (copied || mayBeLost) loans.push({ name, binding, holder, copied });
  }
  return loans;
}

async function setVariable(
  engine: Engine,
  { callFrameId, raw }: Call,
  variableName: string,
  newValue: object,
): Promise<boolean> {
  for (const scopeNumber of raw.scopeChain.keys()) {
    const change = { callFrameId, scopeNumber, variableName, newValue };
    if (await engine.connection.offer("Debugger.setVariableValue", change)) return true;
  }
  return false;
}

async function repay(engine: Engine, { name, binding, holder }: Loan): Promise<void> {
  const [slot, actual] = [`${SLOTS}.${name}`, binding.identifier.name];
  if (await engine.value(`globalThis.Object.is(${slot}, ${SLOTS}["${name} before"])`)) return;
  if (engine.runtime === "bun" || !holder.callFrameId) {
    return await engine.value(`void (${actual} = ${slot})`, holder);
  }
  const newValue = asArgument((await engine.remote(slot)).result);
  // V8 may read the preload's mirror in place of the variable, taking the two to be equal.
  const shadow = shadowOf(binding);
  if (shadow) await setVariable(engine, holder, shadow, newValue);
  if (await setVariable(engine, holder, actual, newValue)) return;
  if (await engine.value(`globalThis.Object.is(${slot}, ${actual})`, holder)) return;
  throw new PromptError(`Cannot change ${name}: the engine has optimised this frame`);
}

async function inTime(engine: Engine, code: string, call: Call | undefined): Promise<Answer> {
  const answer = engine.value<Answer>(code, call, engine.limits.call);
  engine.busy = true;
  answer.catch(() => {}).then(() => engine.busy = false);
  try {
    return await within(engine.limits.answer, answer, (): never => {
      throw new PromptError("The code is still running, and this runtime cannot stop it");
    });
  } catch (error) {
    if (!(error instanceof Refused && /terminated/.test(error.message))) throw error;
    await engine.ask("prompt.disarm()");
    throw new PromptError("Stopped: the code ran for too long");
  }
}

/** Refuses code that means something else in `stand`, which stands in for a call that cannot be read. */
export function checkStandIn(
  call: Call | undefined,
  stand: Call | undefined,
  source: string,
): void {
  const [own, other] = [visible(call), visible(stand)];
  const { names, usesThis } = pausedCode(source);
  const name = usesThis
    ? "this"
    : [...names].find((name) => own.get(name)?.identifier !== other.get(name)?.identifier);
  if (name === undefined) return;
  throw new PromptError(`${name} cannot be read: the runtime does not give this frame's variables`);
}

/**
 * Runs prompt code in the last of `calls`, or globally if there are none. `given` has expressions for
 * the debugger's own variables, such as `$_retval`.
 */
export async function evaluateIn(
  engine: Engine,
  calls: Call[],
  source: string,
  view: View,
  given: Record<string, string> = {},
): Promise<string> {
  const call = calls.at(-1);
  const typed = pausedCode(source);
  const { body, declared } = typed;
  const loans = await loansFor(engine, calls, typed);
  for (const { name, binding, holder } of loans) {
    const slots = `${SLOTS}.${name} = ${SLOTS}["${name} before"]`;
    await engine.value(`void (${slots} = ${binding.identifier.name})`, holder);
  }
  const borrow =
    loans.filter(({ copied }) => copied).map(({ name }) => `let ${name} = ${SLOTS}.${name};`).join(
      "",
    ) + Object.entries(given).map(([name, value]) => `const ${name} = ${value};`).join("");
  const giveBack = loans.map(({ name }) => `${SLOTS}.${name} = ${name};`).join("");
  const known = visible(call);
  const fresh = declared.filter((name) => !known.has(name));
  const settings = JSON.stringify([view, fresh, engine.limits.loop]);
  const code =
    `${AGENT}.prompt.run(() => {${borrow}try {${body}} finally {${giveBack}}}, ...${settings})`;
  const { text, error } = await inTime(engine, code, call);
  if (error !== undefined) throw new PromptError(error);
  for (const loan of loans) await repay(engine, loan);
  return text!;
}

/** V8 stops at `return name` with the value read, so a change to the variable must be passed on. */
export async function refreshReturn(engine: Engine, call: Call): Promise<void> {
  const node = returning(call);
  const value = node?.argument ?? node;
  if (value?.type !== "Identifier" || call.fn.async || call.fn.generator) return;
  const { result, exceptionDetails } = await engine.remote(value.name, call);
  if (exceptionDetails) return;
  await engine.connection.send("Debugger.setReturnValue", { newValue: asArgument(result) });
  call.raw.returnValue = result;
}
