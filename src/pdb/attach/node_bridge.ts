/**
 * A private inspector socket for Node. Node's own server announces each connection on stderr, which
 * no flag turns off, so a worker relays one WebSocket to an in-process session instead.
 */
import type { EventEmitter } from "node:events";
import { builtin } from "../../runtime/platform.ts";

type Socket = EventEmitter & { send(text: string): void };

/** The places in the memory that the two threads share. */
const SLOTS = { port: 0, released: 1, closed: 2 };
const PATIENCE_MS = 10_000;

/** The worker. It is started from its text, and so may use nothing else in this file. */
function relay(): void {
  const load = globalThis.process.getBuiltinModule;
  const { parentPort, workerData } = load("node:worker_threads");
  const { shared, slots, path, base } = workerData;
  const session = new (load("node:inspector").Session)();
  const { WebSocketServer } = load("node:module").createRequire(base)("ws");
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, path });

  function set(slot: number, value = 1): void {
    Atomics.store(shared, slot, value);
    Atomics.notify(shared, slot);
  }

  function finish(): void {
    session.disconnect();
    set(slots.closed);
    set(slots.released);
    globalThis.process.exit();
  }

  function post(socket: Socket, text: string): void {
    const { id, method, params } = JSON.parse(text);
    session.post(method, params, (failure: Error | null, result?: object): void => {
      const error = failure && { message: failure.message.replace(/^Inspector error \S+ /, "") };
      socket.send(JSON.stringify(error ? { id, error } : { id, result }));
      if (method === "Runtime.runIfWaitingForDebugger") set(slots.released);
    });
  }

  server.on("connection", (socket: Socket): void => {
    server.close();
    session.connectToMainThread();
    session.on("inspectorNotification", (message) => socket.send(JSON.stringify(message)));
    socket.on("message", (data) => post(socket, String(data)));
    socket.on("error", finish).on("close", finish);
  });
  parentPort!.on("message", finish);
  server.on("error", () => set(slots.port, -1));
  server.on("listening", () => set(slots.port, server.address().port));
}

/** An inspector that is open for one debugger. */
export interface OpenInspector {
  url: string;
  /** Blocks until the debugger has set itself up. */
  waitForDebugger(): void;
  close(): void;
}

/** Opens a loopback port that takes one connection, at a URL that it tells nobody. */
export function openBridge(): OpenInspector {
  const shared = new Int32Array(new SharedArrayBuffer(12));
  const path = `/${crypto.randomUUID()}`;
  const { Worker } = builtin("node:worker_threads")!;
  const worker = new Worker(`(${relay})()`, {
    eval: true,
    // Neither the flags nor NODE_OPTIONS may bring the program's preloads into this thread.
    execArgv: [],
    env: {},
    workerData: { shared, slots: SLOTS, path, base: import.meta.url },
  });
  worker.on("error", () => {}).unref();
  Atomics.wait(shared, SLOTS.port, 0, PATIENCE_MS);
  if (shared[SLOTS.port] <= 0) throw new Error("Cannot open a port on 127.0.0.1");
  return {
    url: `ws://127.0.0.1:${shared[SLOTS.port]}${path}`,
    waitForDebugger: () => void Atomics.wait(shared, SLOTS.released, 0),
    close(): void {
      worker.postMessage("close");
      Atomics.wait(shared, SLOTS.closed, 0, PATIENCE_MS);
    },
  };
}
