import { createServer } from "node:http";
import { ACTIONS, announce, LOCAL } from "./shop.js";

const server = createServer((request, response) => {
  const [, action, item] = request.url.split("/");
  request.resume().on("end", async () => {
    try {
      if (item) response.write(JSON.stringify({ count: await ACTIONS[action](item) }));
      else response.statusCode = 404;
    } catch {
      response.statusCode = 500;
    }
    response.end();
  });
}).listen(LOCAL, () => announce(server.address().port));
