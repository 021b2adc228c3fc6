export class OutOfStock extends Error {
  name = "OutOfStock";
}

export class Cart {
  #coupon = "WINTER";
  labels = [];

  add(order) {
    const label = {
      id: order.id,
      zip: `${order.customer.address.zip}`,
    };
    this.labels.push(label);
  }

  get coupon() {
    return this.#coupon;
  }
}

export async function reserve(sku) {
  const left = await Promise.resolve(sku.length - 4);
  if (left < 1) throw new OutOfStock(`none of ${sku}`, { cause: new RangeError("empty shelf") });
}

export function unusedFunction(order) {
  return `SHAKEN ${order.id} ${UNUSED_TABLE.name}`;
}

export class UnusedClass {
  #kept = "SHAKEN";
  show() {
    return this.#kept;
  }
}

export const UNUSED_TABLE = { name: "SHAKEN" };
export const unusedMap = /*#__PURE__*/ new Map([["SHAKEN", 1]]);
