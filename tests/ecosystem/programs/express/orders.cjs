const { Router } = require("express");
const orders = require("./orders.json");

const router = module.exports = Router();

router.get("/:id", async (request, response) => {
  const id = Number(request.params.id);
  const order = await Promise.resolve(orders.find((order) => order.id === id));
  response.json({ id, item: order.item });
});

router.post("/", (request, response) => {
  const order = { id: orders.length + 1, ...request.body };
  orders.push(order);
  response.status(201).cookie("last", order.id).json(order);
});
