/** Which files the plugin rewrites, and what it builds in. */
export interface Options {
  /** Globs of dependencies to rewrite too, as in `XDBG_INCLUDE`. */
  include?: string | readonly string[];
  /** Globs of files to leave alone, as in `XDBG_EXCLUDE`. */
  exclude?: string | readonly string[];
  /** Whether the statements' text is built in. By default it is, except in a browser's production build. */
  source?: boolean;
}

/** What a module is being built for. Each bundler's hooks fill it in from the configuration. */
export interface Build {
  browser: boolean;
  production: boolean;
  /** Modules are run one by one, as by a dev server or Vitest, so nothing is shaken out. */
  served: boolean;
  /** Stacks lead to the source, as Vitest sees to. */
  mapsStacks?: boolean;
  /** The bundler splits off no chunks, so nothing is gained by importing late. */
  oneFile?: boolean;
}
