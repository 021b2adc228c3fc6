/** What belongs to the process, and not to one copy of the library or to one hot reload of it. */

/** The version is that of the parts' shapes. Raise it when an older copy would misread one. */
export const STATE_KEY = "@x/debug.state.v1";
const KEY: unique symbol = Symbol.for(STATE_KEY);

type Parts = Record<string, unknown>;

const parts: Parts = Reflect.get(globalThis, KEY) ?? Object.create(null);
// Where the global object is frozen, each copy keeps its own.
Reflect.defineProperty(globalThis, KEY, { value: parts });

/** The part of the state with this name. The first copy that asks for it makes it. */
export function processState<Part extends object>(name: string, create: () => Part): Part {
  return (parts[name] ??= create()) as Part;
}
