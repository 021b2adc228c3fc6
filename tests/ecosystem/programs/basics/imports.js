import { Debug } from "@x/debug";
import bcrypt from "bcrypt";
import rates from "./rates.json" with { type: "json" };

const { convert } = await import("./convert.js");
console.log(convert(rates, "USD", 4), bcrypt.getRounds(bcrypt.genSaltSync(5)));
try {
  convert(rates, "XXX", 4);
} catch (error) {
  Debug.debugException(error);
  console.log(error.message);
}
