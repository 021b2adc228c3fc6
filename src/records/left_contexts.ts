/** Which context an error came out of, for a block that is written outside it. */
import { isPromise, promiseState } from "../runtime/introspection.ts";
import { processState } from "../runtime/process_state.ts";
import { isObject } from "../values/properties.ts";
import { currentHistory, histories, type History } from "./history_store.ts";

const MOST_WATCHED = 256;

const left = processState("leftContexts", () => ({
  thrown: new WeakMap<object, History>(),
  promised: [] as { promise: WeakRef<object>; history: History }[],
}));

function isInside(inner: History, outer: History): boolean {
  return inner.outer.includes(outer.own);
}

/** Notes that an error was thrown out of a context. */
export function noteThrown(error: unknown, history: History): void {
  if (!isObject(error)) return;
  const known = left.thrown.get(error);
  if (!known || !isInside(known, history)) left.thrown.set(error, history);
}

/** Notes a context's promise, to look at later: a handler on it would hide an unhandled rejection. */
export function noteResult(result: unknown, history: History): void {
  // workerd has no `WeakRef` at older compatibility dates.
  if (!isObject(result) || !isPromise(result) || typeof WeakRef === "undefined") return;
  const count = left.promised.push({ promise: new WeakRef(result), history });
  if (count > MOST_WATCHED) left.promised.shift();
}

function contextsLeftBy(error: unknown): History[] {
  const thrown = isObject(error) ? left.thrown.get(error) : undefined;
  const found = thrown ? [thrown] : [];
  left.promised = left.promised.filter(({ promise, history }) => {
    const target = promise.deref();
    const outcome = target && promiseState(target);
    if (outcome?.state === "rejected" && "value" in outcome && outcome.value === error) {
      found.push(history);
    }
    return outcome !== undefined && outcome.state !== "fulfilled";
  });
  return found;
}

/** The running history, or that of the context inside it which `error` came out of. */
export function historyFor(error: unknown): History {
  const [running, here] = [histories.get(), currentHistory()];
  const found = contextsLeftBy(error).filter((one) => !running || isInside(one, running));
  const innermost = found.filter((one) => !found.some((other) => isInside(other, one)));
  // One error can fail several contexts, and then nothing tells which of them is being reported.
  if (new Set(innermost).size !== 1) return here;
  const [{ own, outer }] = innermost;
  return { own, outer: running ? outer : [here.own, ...outer] };
}
