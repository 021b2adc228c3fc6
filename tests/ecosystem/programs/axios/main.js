import { once } from "node:events";
import { createServer } from "node:http";
import { Debug } from "@x/debug";
import axios from "axios";

const server = createServer((request, response) => {
  if (request.url === "/old") return response.writeHead(302, { location: "/users" }).end();
  response.writeHead(request.url === "/users" ? 200 : 404, { "content-type": "application/json" });
  response.end(JSON.stringify({ path: request.url, client: request.headers["x-client"] }));
}).listen(0, "127.0.0.1");
await once(server, "listening");

const api = axios.create({ baseURL: `http://127.0.0.1:${server.address().port}`, proxy: false });
api.interceptors.request.use((config) => {
  config.headers.set("x-client", "shop");
  return config;
});

async function read(path) {
  const { data } = await api.get(path);
  return data;
}

console.log(await read("/old"));
try {
  await read("/missing");
} catch (error) {
  Debug.debugException(error);
  console.log(error.code, error.message, Object.keys(error).join());
}
server.closeAllConnections();
server.close();
