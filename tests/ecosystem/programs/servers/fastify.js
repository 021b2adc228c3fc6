import fastify from "fastify";
import { ACTIONS, announce, LOCAL } from "./shop.js";

const app = fastify().post("/:action/:item", async ({ params: { action, item } }) => {
  return { count: await ACTIONS[action](item) };
});
await app.listen(LOCAL);
announce(app.server.address().port);
