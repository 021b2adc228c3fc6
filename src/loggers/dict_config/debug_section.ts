import { type DebugConfig, SETTINGS } from "../../core/settings.ts";
import { didYouMean } from "../../records/options.ts";
import type { Field } from "./field.ts";

/** Reads the `debug` section, whose keys may be in any letter case and whose values may be text. */
export function readDebugSection(section: Field): Partial<DebugConfig> {
  const changes: Record<string, unknown> = {};
  for (const [written, field] of section.entries()) {
    const key = written.toUpperCase() as keyof DebugConfig;
    if (!Object.hasOwn(SETTINGS, key)) {
      field.fail(`no such setting.${didYouMean(key, Object.keys(SETTINGS))}`);
    }
    if (field.value === undefined) continue;
    const setting = SETTINGS[key];
    const textual = typeof field.value === "string" || field.value === 0 || field.value === 1;
    const value = textual ? setting.parse(field.word() ?? "") : field.value;
    changes[key] = setting.accepts(value) ? value : field.expected(setting.expected);
  }
  return changes;
}
