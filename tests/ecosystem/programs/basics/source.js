import { Debug } from "@x/debug";

class Till {
  constructor(prices, currency = "EUR") {
    Object.assign(this, { prices, currency });
  }
  async charge(item) {
    for (const { cents } of [this.prices[item]]) return await cents;
  }
}
const double = (amount) => amount * 2;
function* repeat(word, times) {
  while (times-- > 0) yield word;
}

for (const code of [Till, Till.prototype.charge, double, repeat]) console.log(`${code}`);
console.log(new Function(`return ${double}`)()(21));
try {
  await new Till({}).charge("tea");
} catch (error) {
  Debug.debugException(error);
  console.log(error.name);
}
