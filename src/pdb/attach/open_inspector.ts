import inspector from "node:inspector";
import { installAgent } from "../inspector/agent.ts";

/** Opens this program's inspector on loopback, and gives its URL. */
export function openInspector(): string {
  installAgent();
  if (!inspector.url()) inspector.open(0, "127.0.0.1");
  return inspector.url()!;
}
