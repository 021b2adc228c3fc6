// top_level_loop.js with the least that keeps its variables: no copies of them, and no line.
export let total = 0;
const cells = new Int32Array(1024);
globalThis.readTopLevel = () => [total, cells];
{
  let index = 0, slot = 0;
  try {
    for (; index < 10_000_000; index++) {
      slot = index & 1023;
      cells[slot] = cells[slot] + index ^ slot;
      if (slot === 0) total += cells[0] & 1;
    }
  } catch (thrown) {
    globalThis.kept = [index, slot];
    throw thrown;
  }
}
