/**
 * A private inspector socket for Node. Node's own server announces each connection on stderr, which
 * no flag turns off, so a worker relays one WebSocket to an in-process session instead.
 */
import type { Buffer as Bytes } from "node:buffer";
import { randomUUID } from "node:crypto";
import type { AddressInfo, Socket } from "node:net";
import { Worker } from "node:worker_threads";

/** The places in the memory that the two threads share. */
const SLOTS = { port: 0, released: 1, closed: 2 };
const PATIENCE_MS = 10_000;

/** The worker. It is started from its text, and so may use nothing else in this file. */
function relay(): void {
  const load = globalThis.process.getBuiltinModule;
  const { Buffer } = load("node:buffer");
  const { parentPort, workerData } = load("node:worker_threads");
  const { shared, slots, path } = workerData;
  const session = new (load("node:inspector").Session)();
  const server = load("node:http").createServer((_, response) => response.writeHead(404).end());

  function set(slot: number, value = 1): void {
    Atomics.store(shared, slot, value);
    Atomics.notify(shared, slot);
  }

  function finish(): void {
    session.disconnect();
    server.close();
    set(slots.closed);
    set(slots.released);
    globalThis.process.exit();
  }

  function send(socket: Socket, message: unknown): void {
    const body = Buffer.from(JSON.stringify(message));
    const extra = body.length < 126 ? 0 : body.length < 65536 ? 2 : 8;
    const head = Buffer.alloc(2 + extra);
    head.set([0x81, extra === 0 ? body.length : extra === 2 ? 126 : 127]);
    if (extra === 2) head.writeUInt16BE(body.length, 2);
    if (extra === 8) head.writeBigUInt64BE(BigInt(body.length), 2);
    socket.write(Buffer.concat([head, body]));
  }

  function post(socket: Socket, text: string): void {
    const { id, method, params } = JSON.parse(text);
    session.post(method, params, (failure: Error | null, result?: object): void => {
      const [, code, message] = /^Inspector error (-?\d+): (.*)$/s.exec(failure?.message ?? "") ??
        ["", "-32000", failure?.message];
      send(socket, failure ? { id, error: { code: Number(code), message } } : { id, result });
      if (method === "Runtime.runIfWaitingForDebugger") set(slots.released);
    });
  }

  function receive(socket: Socket): void {
    let input: Bytes = Buffer.alloc(0);
    let parts: Uint8Array[] = [];
    socket.on("data", (chunk: Bytes): void => {
      input = Buffer.concat([input, chunk]);
      while (input.length >= 2) {
        const [isLast, opcode, short] = [input[0] & 0x80, input[0] & 0x0f, input[1] & 0x7f];
        const start = short < 126 ? 6 : short === 126 ? 8 : 14;
        if (input.length < start) return;
        const length = short < 126 ? short : short === 126 ? input.readUInt16BE(2) : input
          .readUIntBE(4, 6);
        if (input.length < start + length) return;
        const mask = input.subarray(start - 4, start);
        const body = input.subarray(start, start + length).map((byte, at) => byte ^ mask[at % 4]);
        input = input.subarray(start + length);
        if (opcode === 8) return void socket.end(Buffer.from([0x88, 0]), finish);
        if (opcode > 8) continue;
        parts.push(body);
        if (!isLast) continue;
        post(socket, Buffer.concat(parts).toString());
        parts = [];
      }
    });
  }

  server.on("upgrade", (request, socket: Socket): void => {
    if (request.url !== path || !server.listening) return void socket.destroy();
    server.close();
    const accept = load("node:crypto").createHash("sha1")
      .update(`${request.headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
      .digest("base64");
    socket.setNoDelay().on("error", finish).on("end", finish).write(
      "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n" +
        `Sec-WebSocket-Accept: ${accept}\r\n\r\n`,
    );
    session.connectToMainThread();
    session.on("inspectorNotification", (message) => send(socket, message));
    receive(socket);
  });
  parentPort!.on("message", finish);
  server.on("error", () => set(slots.port, -1));
  server.listen(0, "127.0.0.1", () => set(slots.port, (server.address() as AddressInfo).port));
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
  const path = `/${randomUUID()}`;
  const worker = new Worker(`(${relay})()`, {
    eval: true,
    // Neither the flags nor NODE_OPTIONS may bring the program's preloads into this thread.
    execArgv: [],
    env: {},
    workerData: { shared, slots: SLOTS, path },
  });
  worker.on("error", () => {}).unref();
  Atomics.wait(shared, SLOTS.port, 0, PATIENCE_MS);
  if (shared[SLOTS.port] <= 0) throw new Error("no port could be opened on 127.0.0.1");
  return {
    url: `ws://127.0.0.1:${shared[SLOTS.port]}${path}`,
    waitForDebugger: () => void Atomics.wait(shared, SLOTS.released, 0),
    close(): void {
      worker.postMessage("close");
      Atomics.wait(shared, SLOTS.closed, 0, PATIENCE_MS);
    },
  };
}
