/** The hooks that only Vite has. */
import type { UnpluginOptions } from "unplugin";
import { optsOut } from "../locals/loading/selection.ts";
import { readEnv } from "../runtime/platform.ts";
import type { Build } from "./build.ts";
import type { ModuleTransformer } from "./module_transformer.ts";
import { ownFile, startFile } from "./own_modules.ts";

interface UserConfig {
  test?: { setupFiles?: string | string[] };
}

interface ResolvedConfig {
  isProduction: boolean;
  command: string;
  plugins: readonly { name: string }[];
}

interface TransformOptions {
  ssr?: boolean;
}

interface Context {
  getCombinedSourcemap(): object;
}

interface VitestProject {
  vitest: { config: { coverage: { enabled: boolean } } };
  matchesTestGlob(id: string): boolean;
}

const HOOK_CALL = /\buse[A-Z]\w*\s*[(<]/;

/** No file of ours could import `vitest`, which is the project's dependency. */
const SETUP = "/@xdbg/vitest-setup";

function setupCode(): string {
  const start = startFile({ browser: false, production: false, served: true });
  const follower = ownFile("failures/test_vitest");
  return `import ${JSON.stringify(start)};
    import { followVitest } from ${JSON.stringify(follower)};
    import * as vitest from "vitest";
    followVitest(vitest);`;
}

/** They take the place of the common hooks of the same names. */
export function viteHooks(modules: ModuleTransformer): UnpluginOptions["vite"] {
  let [production, served, testsOnServer, refreshes] = [true, false, false, false];
  function buildFor(options?: TransformOptions): Build {
    const browser = !options?.ssr && !testsOnServer;
    return { browser, production, served, mapsStacks: testsOnServer };
  }
  const waiting = new Set<string>();
  const projects: VitestProject[] = [];
  /** Coverage would count the statements that the rewrite adds. */
  const isMeasured = (id: string): boolean =>
    projects.some(({ vitest }) => vitest.config.coverage.enabled) &&
    !projects.some((project) => project.matchesTestGlob(id.replace(/\?.*$/, "")));
  const setup = {
    resolveId: (id: string): string | undefined => id.endsWith(SETUP) ? SETUP : undefined,
    load: (id: string) => id !== SETUP ? undefined : testsOnServer ? setupCode() : "",
  };
  const early = (hasLateStep: boolean) => ({
    // Also ahead of the plugins that ask to be early, as React's does when it uses Babel.
    order: "pre" as const,
    handler(code: string, id: string, options?: TransformOptions) {
      if (isMeasured(id)) return undefined;
      const build = buildFor(options);
      const waits = hasLateStep && build.browser && HOOK_CALL.test(code) && !optsOut(code);
      if (build.browser && !waits) waiting.delete(id);
      if (!waits) return modules.transform(code, id, build);
      waiting.add(id);
    },
  });
  function late(this: Context, code: string, id: string, options?: TransformOptions) {
    if (options?.ssr || !waiting.has(id) || !modules.selects(id)) return undefined;
    const map = JSON.stringify(this.getCombinedSourcemap());
    return modules.transform(code, id, buildFor(options), map);
  }
  return {
    enforce: "post",
    config(config: UserConfig): void {
      if (!readEnv("VITEST")) return;
      const others = [config.test?.setupFiles ?? []].flat().filter((file) => file !== SETUP);
      config.test = { ...config.test, setupFiles: [SETUP, ...others] };
    },
    configResolved({ isProduction, command, plugins }: ResolvedConfig): void {
      [production, served] = [isProduction, command === "serve"];
      const has = (name: RegExp): boolean => plugins.some((plugin) => name.test(plugin.name));
      // For jsdom, Vitest asks for a page's modules and runs them on the server's runtime.
      testsOnServer = has(/^vitest(?::project)?$/) && !has(/^vitest:browser$/);
      refreshes = served && has(/react|prefresh/);
    },
    ...{ configureVitest: ({ project }: { project: VitestProject }) => projects.push(project) },
    ...setup,
    transform: early(false),
    // Fast refresh signs a component by the hooks that it calls and by their text. It would miss
    // those inside our `try`, so such modules are rewritten after it.
    applyToEnvironment: () =>
      !refreshes || [
        { name: "xdbg", ...setup, transform: early(true) },
        { name: "xdbg:hooks", transform: late },
      ],
  };
}
