// What the preload costs a small Hono server. The measure is the server's own CPU time for each
// request, because a client on the same machine would otherwise set the pace.
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { project, type RunOptions, RUNTIME, start } from "../tests/support/programs.ts";

const CONNECTIONS = 32;
const REQUESTS_EACH = 100;
const WARM_ROUNDS = 10;
const ROUNDS = 60;
const TARGET = 0.95;

const main = join(
  project({
    "main.js": `import process from "node:process";
import { Hono } from "${import.meta.resolve("hono")}";
const app = new Hono()
  .get("/books/:id", (c) => c.json({ id: c.req.param("id") }))
  .get("/cpu", (c) => c.json(process.cpuUsage()));
const options = { hostname: "127.0.0.1", port: 0 };
console.log(String(${
      RUNTIME === "bun"
        ? "Bun.serve({ ...options, fetch: app.fetch }).port"
        : "Deno.serve({ ...options, onListen() {} }, app.fetch).addr.port"
    }));`,
  }),
  "main.js",
);

async function startServer(label: string, options: RunOptions) {
  const child = start(main, options);
  const port = Number(String((await once(child.stdout, "data"))[0]));
  const sockets = Array.from({ length: CONNECTIONS }, () => connect(port, "127.0.0.1"));
  return { label, child, port, sockets, costs: [] as number[] };
}

type Server = Awaited<ReturnType<typeof startServer>>;

async function cpuTime({ port }: Server): Promise<number> {
  const { user, system } = await (await fetch(`http://127.0.0.1:${port}/cpu`)).json();
  return user + system;
}

/** Microseconds for each request. */
async function round(server: Server): Promise<number> {
  const before = await cpuTime(server);
  await Promise.all(server.sockets.map(async (socket) => {
    for (let sent = 0; sent < REQUESTS_EACH; sent++) {
      socket.write("GET /books/7 HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n");
      await once(socket, "data");
    }
  }));
  return (await cpuTime(server) - before) / CONNECTIONS / REQUESTS_EACH;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const servers = [
  await startServer("preload", { preload: true }),
  await startServer("preload, LOG_REQUESTS off", {
    preload: true,
    env: { XDBG_LOG_REQUESTS: "false" },
  }),
  await startServer("no preload", {}),
];
try {
  for (let turn = -WARM_ROUNDS; turn < ROUNDS; turn++) {
    for (const server of turn % 2 ? servers.toReversed() : servers) {
      const cost = await round(server);
      if (turn >= 0) server.costs.push(cost);
    }
  }
} finally {
  for (const { child, sockets } of servers) {
    sockets.forEach((socket) => socket.destroy());
    child.kill();
  }
}

const kept = ({ costs }: Server): number =>
  median(costs.map((cost, turn) => servers.at(-1)!.costs[turn] / cost));
console.log("\na Hono server: CPU time for each request, and the share of its rate that it keeps");
for (const server of servers) {
  const time = `${median(server.costs).toFixed(2)} µs`.padStart(12);
  console.log(
    `  ${server.label.padEnd(44)}${time}${(kept(server) * 100).toFixed(1).padStart(10)}%`,
  );
}
console.log(`  ${kept(servers[0]) >= TARGET ? "met" : "MISSED"}: target ${TARGET * 100}%`);
