import express from "express";
import { ACTIONS, announce, LOCAL } from "./shop.js";

const router = express.Router().post("/:item", async (request, response, next) => {
  const { item } = request.params;
  try {
    response.json({ count: await ACTIONS[request.baseUrl.slice(1)](item) });
  } catch (error) {
    next(error);
  }
});
const server = express().use(express.json()).use("/:action", router)
  .use((error, _request, response, _next) => response.status(500).send(error.name))
  .listen(LOCAL, () => announce(server.address().port));
