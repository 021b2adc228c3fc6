// In its classic mode, Awilix parses the source of each class and function for parameter names.
import { Debug } from "@x/debug";
import { asClass, asFunction, asValue, createContainer, InjectionMode } from "awilix";

class Prices {
  #rates;
  constructor(rates, /* of the shop */ currency = "EUR") {
    this.#rates = rates;
    this.currency = currency;
  }
  convert(amount, target) {
    return `${amount * this.#rates[target].rate} ${target} for ${amount} ${this.currency}`;
  }
}
class SalePrices extends Prices {}

function makeTill(prices, discount) {
  return { charge: (amount, target) => prices.convert(amount - discount, target) };
}

const container = createContainer({ injectionMode: InjectionMode.CLASSIC, strict: true }).register({
  rates: asValue({ USD: { rate: 2 } }),
  base: asValue(1),
  discount: asFunction((base) => base * 2),
  prices: asClass(SalePrices).singleton(),
  till: asFunction(makeTill),
});

const till = container.resolve("till");
console.log(till.charge(12, "USD"));
try {
  till.charge(12, "XXX");
} catch (error) {
  Debug.debugException(error);
  console.log(error.message);
}
