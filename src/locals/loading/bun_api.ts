/** The part of Bun's API that the plugin uses. */
import { dirname, isAbsolute, join } from "node:path";
import { readText } from "../../runtime/host_files.ts";
import { attempt, nodeProcess } from "../../runtime/platform.ts";
import { exists } from "../../runtime/source_files.ts";
import { isAtLeast } from "../../runtime/versions.ts";
import { boundedCache } from "../../stacks/bounded_cache.ts";
import type { Syntax } from "../rewrite/syntax_tree.ts";

/** Code for Bun to run in place of a file's. */
export interface Contents {
  contents: string | Uint8Array;
  loader?: Syntax;
}

/** A specifier that Bun is about to resolve. Before Bun 1.5 it has no `kind`. */
export interface Request {
  path: string;
  importer: string;
  kind?: string;
}

interface Scope {
  filter: RegExp;
  namespace: string;
}

interface Builder {
  onLoad(scope: Scope, load: (file: { path: string }) => Contents | undefined): void;
  onResolve(scope: Scope, resolve: (request: Request) => undefined): void;
}

interface BunGlobal {
  version: string;
  main: string;
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
  resolveSync(specifier: string, folder: string): string;
}

const bun: BunGlobal = Reflect.get(globalThis, "Bun");
const NAME = "@x/debug";
const PACKAGE = /^(?!file:)(?:@[\w.-]+\/)?\w/;
let alwaysInstalls: boolean | undefined;
let resolving = false;

/** Whether this Bun is the given release or a later one. */
export function isBunAtLeast(release: string): boolean {
  return isAtLeast(bun.version, release);
}

/** Offers to load the files that match. Bun asks plugins in the order of these calls. */
export function onLoad(filter: RegExp, load: (path: string) => Contents | undefined): void {
  bun.plugin({
    name: NAME,
    setup: (builder) => builder.onLoad({ filter, namespace: "file" }, ({ path }) => load(path)),
  });
}

/** Tells of the program's requests, and leaves their answers to Bun. */
export function onRequest(observe: (request: Request) => void): void {
  function look(request: Request): undefined {
    if (!resolving) attempt(() => observe(request));
  }
  bun.plugin({
    name: NAME,
    setup: (builder) => builder.onResolve({ filter: /./, namespace: "file" }, look),
  });
}

/** The file that Bun was told to run. */
export function entry(): string {
  return bun.main;
}

/** Whether a request is for a preload, the entry or a test file. */
export function isStart({ importer }: Request): boolean {
  return importer === "" || importer === "bun:main";
}

const hasPackages: (folder: string) => boolean = boundedCache(
  512,
  (folder: string): boolean =>
    exists(join(folder, "node_modules")) ||
    (dirname(folder) !== folder && hasPackages(dirname(folder))),
);

/** Bun installs a missing package where there is no `node_modules`, or if it is told to. */
function mayInstall(folder: string): boolean {
  alwaysInstalls ??= /(?:^| )(?:-i|--install)\b/.test(nodeProcess?.execArgv.join(" ") ?? "") ||
    /\bauto\s*=\s*["']f/.test(readText("bunfig.toml") ?? "");
  return alwaysInstalls || !hasPackages(folder);
}

/** The file that a specifier leads to, if any. It may be a guess, so it must install nothing. */
export function resolve(specifier: string, importer: string): string | undefined {
  const isPackage = PACKAGE.test(specifier) && !isAbsolute(specifier);
  if (isPackage && mayInstall(dirname(importer))) return undefined;
  resolving = true;
  const path = attempt(() => bun.resolveSync(specifier, dirname(importer)));
  resolving = false;
  return path;
}
