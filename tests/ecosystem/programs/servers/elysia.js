import { Elysia } from "elysia";
import { listen } from "./listen.js";
import { ACTIONS, announce, LOCAL } from "./shop.js";

const app = new Elysia().post("/:action/:item", async ({ params: { action, item } }) => {
  return { count: await ACTIONS[action](item) };
});
if (globalThis.Bun) app.listen(LOCAL, ({ port }) => announce(port));
else await listen(app.fetch);
