/** Blocks for failing tests. Rewritten code hands over the arguments of each call to a runner. */
import { config } from "../core/state.ts";
import { isProxy } from "../runtime/introspection.ts";
import { attempt } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { isObject, ownData } from "../values/properties.ts";
import { crashFields } from "./crash_reports.ts";
import { type Declared, HOOK, type TestCall, TESTS_PART } from "./test_call.ts";
import { loadTestPrompt, withTimeToLoad } from "./test_prompt.ts";
import { type Place, relay } from "./test_relay.ts";
import { contexts, runOf, suites, waiting } from "./test_run.ts";
import { type Body, standIn } from "./test_stand_in.ts";
import { vitest } from "./test_tasks.ts";

const EXCUSES = ["todo", "expectFailure", "fails"];

/** What the last `todoIf` or `failingIf` was given. */
let condition = false;

const isBody = (value: unknown): value is Body => typeof value === "function";

function isOptions(value: unknown): value is object {
  return isObject(value) && !isBody(value) && !isProxy(value);
}

function declare([role, ...traits]: TestCall, given: unknown[], parent?: Declared): Declared {
  const options = given.filter(isOptions);
  const option = (key: string): unknown =>
    options.map((one) => ownData(one, key)).find((value) => value !== undefined);
  const named = given.find(isBody) ?? option("fn");
  const name = [given[0], given[1], option("name"), isBody(named) && ownData(named, "name")]
    .find((one) => typeof one === "string" && one !== "") as string | undefined;
  const retries = option("retry");
  return {
    role,
    name: name ?? "<anonymous>",
    parent,
    each: traits.includes("each"),
    excused: traits.includes("excused") || (traits.includes("conditional") && condition) ||
      EXCUSES.some((key) => option(key) || option(key) === ""),
    retries: typeof retries === "number" ? retries : parent?.retries,
    failures: 0,
  };
}

function watched(body: Body, declared: Declared): Body {
  return standIn(body, (self, given) => runOf(declared, self, given));
}

/** A copy of a definition such as `{ name, fn }`, with its functions watched. */
function watchedMembers(options: object, declared: Declared): object {
  const members = Object.getOwnPropertyDescriptors(options) as PropertyDescriptorMap;
  const keys = Object.keys(members)
    .filter((key) => (key === "fn" || HOOK.test(key)) && isBody(members[key].value));
  for (const key of keys) {
    const own = key === "fn" ? declared : declare([key], [], declared);
    members[key].value = watched(members[key].value, own);
  }
  return keys.length > 0 ? Object.create(Object.getPrototypeOf(options), members) : options;
}

function watch(words: string, context: unknown, given: unknown[]): unknown[] {
  if (!config.LOG_TESTS) return given;
  const call = words.split(" ") as unknown as TestCall;
  if (call[0] === "test" && vitest.followsTests) return given;
  const running = isObject(context) ? contexts.get(context) : undefined;
  if (call.includes("inner") && !running) return given;
  if (call[0] === "condition") condition = Boolean(given[0]);
  // Vitest's `skip(false)` skips nothing.
  if (call[0] === "mark" && given[0] !== false) running!.excused = true;
  if (call[0] === "condition" || call[0] === "mark") return given;
  const declared = declare(call, given, running ?? suites.current);
  // A suite may be named by a class, so the body is the last function.
  const bodyAt = given.findLastIndex(isBody);
  return given.map((one, at) => {
    if (at === bodyAt) return watched(one as Body, declared);
    return withTimeToLoad(isOptions(one) ? watchedMembers(one, declared) : one, at);
  });
}

function watchCalls(words: string, runner: Body, place: Place): Body {
  return relay(runner, place, (given) => attempt(() => watch(words, undefined, given)) ?? given);
}

/** Makes failing tests show their blocks. It needs rewritten code, from whatever source. */
export function startTestReports(): void {
  processState(TESTS_PART, () => {
    loadTestPrompt();
    // An assertion in a callback is uncaught, and so is logged as a crash.
    const ofRequest = crashFields.of;
    crashFields.of = (error) => ofRequest?.(error) ?? waiting.fields?.();
    return { watch, watchCalls };
  });
}
