/** Keeps the rewrite last, so that another loader gets the user's source whenever it registers. */
import type { LoadHookSync, ModuleHooks, RegisterHooksOptions } from "node:module";
import { attempt, builtin } from "../../runtime/platform.ts";

/** Runs `react` after each later call of a function of `node:module` that adds a loader. */
export function afterEach(name: "register" | "registerHooks", react: () => void): void {
  const module = builtin("node:module")!;
  const watched = new Proxy(module[name], {
    apply(target, self, args): unknown {
      const result = Reflect.apply(target, self, args);
      attempt(react);
      return result;
    },
  });
  Reflect.set(module, name, watched);
  attempt(() => module.syncBuiltinESMExports());
}

/** A hook that can be taken away for a while. Repeating a call does nothing. */
export interface OutermostHook {
  suspend(): void;
  resume(): void;
}

/** Registers hooks in this thread. */
export function switchable(hooks: RegisterHooksOptions): OutermostHook {
  const { registerHooks } = builtin("node:module")!;
  let registered: ModuleHooks | undefined;
  const hook: OutermostHook = {
    suspend(): void {
      registered?.deregister();
      registered = undefined;
    },
    resume(): void {
      registered ??= registerHooks(hooks);
    },
  };
  hook.resume();
  return hook;
}

/** Registers a load hook in this thread, and again after each hook of the program's. */
export function outermostHook(load: LoadHookSync): OutermostHook {
  const hook = switchable({ load });
  afterEach("registerHooks", () => {
    hook.suspend();
    hook.resume();
  });
  return hook;
}
