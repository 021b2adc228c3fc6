/** What the entry that stands in for a Deno script does around its import of that script. */
import process from "node:process";
import { fileURLToPath } from "node:url";
import { preloadProblem } from "../../captures/preload_problem.ts";
import { attempt, builtin, deno } from "../../runtime/platform.ts";

interface Address {
  hostname?: string;
  port?: number;
  path?: string;
}

interface Server {
  fetch(request: Request, info: unknown): unknown;
  onListen?(address: Address): void;
}

interface DenoHost {
  removeSync(path: URL): void;
  serve(options: { handler: Server["fetch"]; onListen(address: Address): void }): unknown;
}

/** Deno sets `import.meta.main` only in the entry, but the script can be made to set its own. */
function markAsMain(script: string): void {
  const hooks = builtin("node:module")!.registerHooks({
    load(url, context, nextLoad) {
      const loaded = nextLoad(url, context);
      if (url !== script) return loaded;
      hooks.deregister();
      if (typeof loaded.source !== "string") return loaded;
      const source = loaded.source.replace(/^(?:#!.*\n)?/, "$&import.meta.main = true;");
      return { ...loaded, source };
    },
  });
}

/** Makes the script at this URL look like the main module. */
export function yieldTo(script: string, asksIfMain: boolean): void {
  Reflect.defineProperty(deno<object>()!, "mainModule", { get: (): string => script });
  Reflect.defineProperty(process.argv, 1, { value: fileURLToPath(script), writable: true });
  if (asksIfMain && !preloadProblem()) attempt(() => markAsMain(script));
}

/** Removes the entry, so that the program does not find it among its files. */
export function removeEntry(url: string): void {
  attempt(() => deno<DenoHost>()!.removeSync(new URL(url)));
}

function announce({ hostname = "", port, path }: Address): void {
  const place = path ?? `http://${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}/`;
  console.error("%s", `deno serve: Listening on ${place}`);
}

/** Serves a default export if `deno serve` would, and otherwise does nothing, as `deno run`. */
export function serveIfServer(exported: unknown): void {
  const server = Object(exported) as Server;
  if (!Object.hasOwn(server, "fetch") || typeof server.fetch !== "function") return;
  deno<DenoHost>()!.serve({
    handler: (request, info): unknown => server.fetch(request, info),
    onListen: (address): void => server.onListen ? server.onListen(address) : announce(address),
  });
}
