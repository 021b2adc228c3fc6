import { processState } from "../runtime/process_state.ts";

/** This library's own proxies, which unlike others can be opened without running a trap. */
const targets = processState("proxies", (): WeakMap<object, object> => new WeakMap());

/** Notes what a proxy stands for. */
export function registerProxy(proxy: object, target: object): void {
  targets.set(proxy, behindProxy(target));
}

/** What a proxy of this library stands for, or else the value itself. */
export function behindProxy<Value>(value: Value): Value {
  return targets.get(value as object) as Value | undefined ?? value;
}
