/** CommonJS is rewritten as it is compiled, which is after every `require` hook has had its turn. */
import { isAbsolute, toPath } from "../../runtime/paths.ts";
import { builtin } from "../../runtime/platform.ts";

/** The undocumented methods that `require` hooks rely on. */
export interface CommonJsModule {
  loaded: boolean;
  load(path: string): unknown;
  _compile(source: string, path: string, ...rest: unknown[]): unknown;
}

/** What every CommonJS module inherits from. */
export function commonJsPrototype(): CommonJsModule {
  return builtin("node:module")!.Module.prototype as unknown as CommonJsModule;
}

/** Has `rewrite` see each file that `require` compiles. It gives `undefined` to change nothing. */
export function hookCompile(
  rewrite: (source: string, url: string, format: unknown) => string | undefined,
): void {
  const prototype = commonJsPrototype();
  const compile = prototype._compile;
  prototype._compile = function (source, path, ...rest): unknown {
    // Tools also compile text that is no file, under any name or none.
    const isFile = typeof source === "string" && typeof path === "string" &&
      isAbsolute(toPath(path));
    const code = isFile
      ? rewrite(source, builtin("node:url")!.pathToFileURL(path).href, rest[0])
      : undefined;
    return compile.call(this, code ?? source, path, ...rest);
  };
}
