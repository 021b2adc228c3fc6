import assert from "node:assert";
import { Debug } from "@x/debug";

const CHECKS = [
  (stock) => assert(stock.count > 0),
  function (stock) {
    assert.ok(stock.count > 1 && stock.item);
  },
  (stock) => {
    const { city } = stock.supplier;
    return city;
  },
  (stock) => stock.supplier.name = stock.item,
  (stock) => stock.reorder(() => stock.count + 1),
  (stock) => {
    for (const part of stock.count) console.log(part);
  },
];

function report(check, item) {
  try {
    check({ item, count: 0 });
  } catch (error) {
    Debug.debugException(error);
    console.log(`${error.name}: ${error.message}`);
  }
}

for (const check of CHECKS) report(check, "tea");
