import { mainModule, parentOf, toPath } from "../runtime/paths.ts";
import { exists } from "../runtime/source_files.ts";
import { boundedCache } from "./bounded_cache.ts";

const MAX_READINGS = 16;

/**
 * The path of a `file:` URL in one of Deno's stacks. Deno decodes all of it but the working folder
 * that it started in, so a `#` or `?` may be a folder's, and `%25` may stand for itself.
 */
export const denoFramePath: (url: string) => string = boundedCache(256, (url): string => {
  const whole = url.replace(/(\.[cm]?[jt]sx?)[?#].*$/, "$1");
  const decode = (start: string): string => toPath(start.replace(/[#?]/g, encodeURIComponent));
  const readings = [decode(whole)];
  for (const { index } of [...whole.matchAll(/\/[^/%]*%/g)].slice(0, MAX_READINGS)) {
    readings.push(decode(whole.slice(0, index + 1)) + whole.slice(index + 1));
  }
  if (readings.length === 1) return readings[0];
  const home = `${parentOf(mainModule() ?? "")}/`;
  return readings.find(exists) ?? readings.find((path) => path.startsWith(home)) ?? readings[0];
});
