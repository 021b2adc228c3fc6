import { rateOf } from "./rates.ts";

interface Cart {
  cents: number;
  country: string;
}

export function total(cart: Cart): number {
  const rate: number = rateOf(cart.country);
  if (cart.cents < 0) throw new RangeError("A cart cannot owe money");
  return cart.cents * rate;
}
