// The peer: a process that pauses on each throw while a worker reads every frame's variables through
// the inspector, on loopback. For each line of input, a number, it throws that often and answers.
import inspector from "node:inspector";
import process from "node:process";
import { createInterface } from "node:readline";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const FRAMES = 6;

async function throwOnRequest() {
  inspector.open(0, "127.0.0.1");
  const pauses = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { url: inspector.url(), pauses },
  });
  await new Promise((ready) => worker.once("message", ready));
  const { throws } = await import("./workloads.js");
  for await (const line of createInterface({ input: process.stdin })) {
    throws(Number(line));
    console.log(Atomics.exchange(pauses, 0, 0));
  }
  // The open socket would hold up an orderly exit.
  process.kill(process.pid, "SIGKILL");
}

function captureOnPause({ url, pauses }) {
  const socket = new WebSocket(url);
  const waiting = new Map();
  let lastId = 0;
  const send = (method, params = {}) =>
    new Promise((answered) => {
      waiting.set(++lastId, answered);
      socket.send(JSON.stringify({ id: lastId, method, params }));
    });
  socket.onopen = async () => {
    await send("Debugger.enable");
    await send("Debugger.setPauseOnExceptions", { state: "all" });
    parentPort.postMessage("ready");
  };
  socket.onmessage = async ({ data }) => {
    const { id, method, params } = JSON.parse(data);
    waiting.get(id)?.();
    waiting.delete(id);
    if (method !== "Debugger.paused") return;
    await Promise.all(
      params.callFrames.slice(0, FRAMES).map(({ scopeChain: [{ object }] }) =>
        send("Runtime.getProperties", { objectId: object.objectId, ownProperties: true })
      ),
    );
    Atomics.add(pauses, 0, 1);
    send("Debugger.resume");
  };
}

if (isMainThread) await throwOnRequest();
else captureOnPause(workerData);
