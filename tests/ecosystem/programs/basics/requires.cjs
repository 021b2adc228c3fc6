const bcrypt = require("bcrypt");
const { area } = require("./shapes/index.cjs");
const rates = require("./rates.json");

async function main() {
  const { Debug } = await import("@x/debug");
  const { convert } = await import("./convert.js");
  console.log(convert(rates, "USD", area({ side: 2 })), bcrypt.getRounds(bcrypt.genSaltSync(5)));
  console.log(require.main === module, require.resolve("./rates.json") in require.cache);
  try {
    area(null);
  } catch (error) {
    Debug.debugException(error);
    console.log(error.message);
  }
}

main();
