import { Debug } from "@x/debug";
import { Cart, reserve } from "./shop.js";
import taxes from "./tax.cjs";

function invoice(amount) {
  try {
    taxes.tax(amount, { name: "north" });
  } catch (error) {
    Debug.debugException(error);
  }
}

function closeDay() {
  const takings = 120;
  invoice(takings);
}

async function restock(sku) {
  try {
    await reserve(sku);
  } catch (error) {
    Debug.debugException(error);
  }
}

function fill(orders) {
  const cart = new Cart();
  for (const order of orders) cart.add(order);
  return cart;
}

closeDay();
restock("A-17").then(() => setTimeout(crash));

function crash() {
  const cart = fill([{ id: 377, customer: { name: "n377" } }]);
  console.log(cart.coupon);
}
