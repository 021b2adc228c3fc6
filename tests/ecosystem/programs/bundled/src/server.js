import { createServer } from "node:http";
import { Hono } from "hono";
import { getRequestListener } from "@hono/node-server";
import { Cart } from "./shop.js";

const app = new Hono().get("/orders/:id", (context) => {
  const order = { id: Number(context.req.param("id")), customer: {} };
  new Cart().add(order);
  return context.text("added");
});

const server = createServer(getRequestListener(app.fetch)).listen(0, "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
