// Loading configurations within the test's own process.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Debug, Handler, type LogRecord } from "../../mod.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { nodeNamed } from "../../src/loggers/tree.ts";
import { ROOT, tempDir } from "../support/programs.ts";

export const SAMPLES = join(ROOT, "tests/config/samples");

export const sample = (format: string) => readFileSync(join(SAMPLES, `logging.${format}`), "utf8");

/** Keeps what it is given. */
export class ListHandler extends Handler {
  messages: string[] = [];
  closed = 0;
  emit(record: LogRecord) {
    this.messages.push(record.message);
  }
  override close() {
    this.closed++;
  }
}

/** A test body after which every logger is as it was before. */
export function isolated(body: () => void) {
  return () => {
    const root = nodeNamed("");
    const saved = new Map([...root.walk()].map((node) => [node, { ...node }]));
    const fresh = { level: 0, propagate: true, disabled: false, handlers: [], filters: [] };
    try {
      body();
    } finally {
      for (const node of root.walk()) {
        for (const handler of node.handlers) handler.close?.();
        Object.assign(node, saved.get(node) ?? fresh);
      }
      root.refresh();
      Debug.reset();
    }
  };
}

/** Saves a file and loads it. */
export function load(name: string, content: string | Uint8Array) {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  loadConfig(path);
}
