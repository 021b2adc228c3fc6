/** What Vitest tells of the test that is running. */
import { processState } from "../runtime/process_state.ts";
import { readData } from "../values/properties.ts";
import type { Declared } from "./test_call.ts";

/** A test or a suite. */
export interface Task {
  name: string;
  suite?: Task;
  fails?: boolean;
  retry?: number | { count?: number; condition?: unknown };
  result?: { retryCount?: number };
}

interface VitestState {
  /** Writes to the reporter, which would otherwise draw over a block or part it from its test. */
  print?(format: string, text: string): void;
  /** Tests are followed from the runner, and need no stand-in where they are declared. */
  followsTests?: boolean;
}

/** Empty unless the plugin has set Vitest up. */
export const vitest: VitestState = processState("vitest", () => ({}));

function retriesLeft({ retry = 0, result }: Task): number {
  // Under a condition any try may be the last.
  const count = typeof retry === "number" ? retry : retry.condition ? 0 : retry.count ?? 0;
  return count - (result?.retryCount ?? 0);
}

/** One try of a task. */
export function declaredTask(task: Task): Declared {
  return {
    role: "test",
    name: task.name,
    parent: task.suite && { ...declaredTask(task.suite), role: "suite", excused: false },
    each: false,
    excused: task.fails === true || retriesLeft(task) > 0,
    retries: 0,
    failures: 0,
  };
}

/** The try that a hook runs for, if `context` is Vitest's. */
export function testOfHook(context: unknown): Declared | undefined {
  const task = vitest.print && readData(context, "task");
  return readData(task, "type") === "test" ? declaredTask(task as Task) : undefined;
}
