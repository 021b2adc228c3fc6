/** A way to the built-in modules on versions without `process.getBuiltinModule`. */

/** Loads a built-in module by name. */
export type Require = (name: string) => unknown;

interface InspectorBinding {
  Connection: new (onMessage: () => void) => { dispatch(json: string): void; disconnect(): void };
}

const KEY = "@x/debug.require";

/**
 * Node 21 and 22.0 to 22.2 give an ES module no `require` without an import, but their console has
 * one. The session is within this thread, and opens no port. These versions no longer change.
 */
function consoleRequire(host: NodeJS.Process): Require | undefined {
  const { binding } = host as unknown as { binding(name: string): InspectorBinding };
  const session = new (binding("inspector").Connection)(() => {});
  const expression = `void (globalThis[Symbol.for("${KEY}")] = require)`;
  const params = { expression, includeCommandLineAPI: true, silent: true };
  session.dispatch(JSON.stringify({ id: 1, method: "Runtime.evaluate", params }));
  session.disconnect();
  const found = Reflect.get(globalThis, Symbol.for(KEY));
  Reflect.deleteProperty(globalThis, Symbol.for(KEY));
  return found;
}

/** The `require` of early Bun 1.2 or of such a Node, if it can be had. */
export function oldRequire(host: NodeJS.Process): Require | undefined {
  try {
    return (import.meta as { require?: Require }).require ?? consoleRequire(host);
  } catch {
    return undefined;
  }
}
