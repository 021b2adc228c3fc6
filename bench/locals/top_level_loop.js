// Work that a script does outside any function.
export let total = 0;
const cells = new Int32Array(1024);
for (let index = 0; index < 10_000_000; index++) {
  const slot = index & 1023;
  cells[slot] = cells[slot] + index ^ slot;
  if (slot === 0) total += cells[0] & 1;
}
