/**
 * Follows Vitest's tests from its runner. The calls that declare them would not do: a `test` with
 * fixtures comes from a module of the user's, and retries may be set in the config.
 */
import { config } from "../core/state.ts";
import { readData } from "../values/properties.ts";
import { runOf } from "./test_run.ts";
import { type Body, standIn } from "./test_stand_in.ts";
import { declaredTask, type Task, vitest } from "./test_tasks.ts";

/** `TestRunner`, which Vitest exports from version 4.1. */
interface Runner {
  prototype: { runTask?(task: Task): unknown };
  getTestFn?(task: Task): Body | undefined;
}

/** The runner makes this error itself, so it has no variables. */
const TIMEOUT = /^Test timed out in \d+ms/;

function runTask(body: Body | undefined, task: Task): unknown {
  if (!body) throw new Error(`Cannot run the test ${task.name}: it has no function`);
  if (!config.LOG_TESTS) return body();
  const isQuiet = (error: unknown): boolean => TIMEOUT.test(String(readData(error, "message")));
  return standIn(body, () => runOf({ ...declaredTask(task), isQuiet }, undefined, []))();
}

/** Call it with the exports of `vitest`, before each test file. */
export function followVitest({ TestRunner }: { TestRunner?: Runner }): void {
  // Before any test can put a spy in its place.
  vitest.print ??= console.error.bind(console);
  if (!TestRunner?.getTestFn || TestRunner.prototype.runTask) return;
  TestRunner.prototype.runTask = (task: Task): unknown =>
    runTask(TestRunner.getTestFn!(task), task);
  vitest.followsTests = true;
}
