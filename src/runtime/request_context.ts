/** A value that follows each request. It is set so often that it has to cost next to nothing. */
import { AsyncContext } from "./async_context.ts";
import { attempt, deno } from "./platform.ts";

/** The parts of `AsyncContext` that a server needs. */
export type RequestContext<T> =
  & Pick<AsyncContext<T>, "get" | "enter" | "carry">
  & Partial<Pick<AsyncContext<T>, "storage">>;

type Mapping = Record<symbol, unknown> | undefined;

interface DenoCore {
  getAsyncContext(): Mapping;
  setAsyncContext(mapping: Mapping): void;
}

const KEY: unique symbol = Symbol("request");

/**
 * Deno's `AsyncLocalStorage` takes a sixth of a small server's time. The object that it keeps its
 * values in can carry ours as well, for a hundredth of that.
 */
function besideStorages<T>({ getAsyncContext, setAsyncContext }: DenoCore): RequestContext<T> {
  return {
    get: (): T | undefined => getAsyncContext()?.[KEY] as T | undefined,
    enter(value: T): () => void {
      const outer = getAsyncContext();
      const mapping: Mapping = outer ? { ...outer } : {};
      mapping[KEY] = value;
      setAsyncContext(mapping);
      return (): void => setAsyncContext(outer);
    },
    carry: (_, fn) => fn,
  };
}

/** That object is no public API, so it is used only where neither side loses a value by it. */
function getsAlong(context: RequestContext<number>): boolean {
  const storage = new AsyncContext<number>();
  return storage.run(1, (): boolean => {
    context.enter(2);
    return storage.get() === 1 && storage.run(3, () => context.get()) === 2;
  });
}

/** The cheapest context that this runtime has. */
export function requestContext<T>(): RequestContext<T> {
  const host = deno<{ internal: symbol } & Record<symbol, { core: DenoCore }>>();
  const cheap = host && attempt(() => {
    const { core } = host[host.internal];
    const outer = core.getAsyncContext();
    try {
      return getsAlong(besideStorages(core)) ? besideStorages<T>(core) : undefined;
    } finally {
      core.setAsyncContext(outer);
    }
  });
  return cheap ?? new AsyncContext<T>();
}
