import { Debug } from "@x/debug";
import { Invoice, Status } from "./invoice";

const invoice = new Invoice(90n);
console.log(Status[invoice.status], `${invoice.split(3n)} each, as ${typeof require}`);
try {
  invoice.split(0n);
} catch (error) {
  Debug.debugException(error);
  console.log(/invoice\.ts:\d+/.exec((error as Error).stack!)?.[0]);
}
