// top_level_floor.js with the line too, noted only for the two statements that touch an object.
export let total = 0;
const cells = new Int32Array(1024);
globalThis.readTopLevel = () => [total, cells];
{
  let index = 0, slot = 0, line = 0;
  try {
    for (; index < 10_000_000; index++) {
      slot = index & 1023;
      line = 6;
      cells[slot] = cells[slot] + index ^ slot;
      if (slot === 0) {
        line = 7;
        total += cells[0] & 1;
      }
    }
  } catch (thrown) {
    globalThis.kept = [index, slot, line];
    throw thrown;
  }
}
