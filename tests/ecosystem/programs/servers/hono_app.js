import { Hono } from "hono";
import { ACTIONS } from "./shop.js";

export const app = new Hono().post("/:action/:item", async (c) => {
  const { action, item } = c.req.param();
  await c.req.json();
  return c.json({ count: await ACTIONS[action](item) });
}).onError((error, c) => {
  console.log(error.name);
  return c.text("Sorry", 500);
});
