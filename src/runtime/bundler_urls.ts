/** The names that webpack and its kin give to sources: `webpack://shop/./src/cart.js`. */
import { attempt } from "./platform.ts";

const SCHEME = /^(?:webpack(?:-internal)?|rspack|ng|turbopack):\/\/[^/]*\//;
const SCOPED = /^\w+:\/\/@[^/]+\/[^/.][^/]*\//;
const GENERATED =
  /^(?:\(?webpack\)?\/(?:runtime|bootstrap|buildin|.*startup)|external |\[turbopack\])/;

/** Whether a source is named in a bundler's way. */
export function isBundlerUrl(name: string): boolean {
  return SCHEME.test(name);
}

/** One spelling of such a name, since each runtime tidies it differently. */
export function tidyBundlerUrl(name: string): string {
  const url = attempt(() => new URL(name));
  if (!url) return name;
  return `${url.protocol}//${url.host}${attempt(() => decodeURI(url.pathname)) ?? url.pathname}`;
}

/** The path in such a name, from the folder that was built. It may start with `../`. */
export function bundledPath(name: string): string {
  return name.replace(SCOPED.test(name) ? SCOPED : SCHEME, "")
    .replace(/^(?:\[project\]\/|\([\w-]+\)\/(?=\.))|\?.*$/g, "").replace(/^(?:\.\/)+/, "");
}

/** Whether such a name stands for the bundler's own code. */
export function isBundlerCode(name: string): boolean {
  const path = bundledPath(name);
  return GENERATED.test(path) || !/\.\w+$/.test(path);
}
