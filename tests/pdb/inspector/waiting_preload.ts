import inspector from "node:inspector";
import { installAgent } from "../../../src/pdb/inspector/agent.ts";

installAgent();
inspector.open(0, "127.0.0.1");
console.log(`inspector ${inspector.url()}`);
inspector.waitForDebugger();
