import { absolutePath, HOST_PATHS, mainModule, type PathRules, toPath, volumeOf } from "./paths.ts";
import { permitted } from "./platform.ts";

/**
 * Whether a file that a stack or a source map names may be looked at. Anyone can forge a stack, and
 * Windows signs in to whatever server a path names, so only the program's own shares are read.
 */
export function mayRead(path: string, rules: PathRules = HOST_PATHS): boolean {
  const shareOf = (place: string): string => volumeOf(toPath(place, rules)).toLowerCase();
  const share = rules.windows ? shareOf(path) : "";
  const isForeign = share.startsWith("//") &&
    ![absolutePath("", rules), mainModule(), import.meta.url]
      .some((own) => shareOf(own ?? "") === share);
  return !isForeign && permitted({ name: "read", path });
}
