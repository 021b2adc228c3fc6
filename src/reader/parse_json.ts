/** One record of the JSON format. What is read is checked, as anything may have edited the file. */
import { levelNumber } from "../records/levels.ts";
import { isJsonRecord } from "./shapes.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

/** The record that a line holds; `undefined` if it is damaged. */
export function parseJson(text: string): StoredRecord | undefined {
  try {
    const data = JSON.parse(text);
    const level = levelNumber(data.level);
    if (!isJsonRecord(data) || level === undefined) return undefined;
    const { name, message, value, error, context, repeats, pid } = data;
    const [time, id] = [parseTime(data.time), Number(data.id)];
    const bug = data.bug === undefined ? undefined : Number(data.bug);
    // deno-fmt-ignore
    return {
      time, class: data.class, id, level, name, message, value, error, context, site: undefined,
      bug, repeats, pid, text, format: "json",
    };
  } catch {
    return undefined;
  }
}
