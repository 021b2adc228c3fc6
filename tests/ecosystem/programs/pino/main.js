import { Debug } from "@x/debug";
import pino from "pino";

// Pino finds the relative target by reading its caller's file from the stack.
const log = pino({
  base: null,
  timestamp: false,
  redact: ["card"],
  serializers: { err: (error) => ({ ...pino.stdSerializers.err(error), stack: undefined }) },
  transport: { target: "./pretty.js", options: { region: "north", colorize: false, sync: true } },
});

function charge(cents) {
  if (cents < 0) throw new RangeError("Cannot charge a negative amount");
  log.child({ cents }).info({ card: "4242" }, "charged");
}

charge(250);
try {
  charge(-1);
} catch (error) {
  Debug.debugException(error);
  log.error(error);
}
