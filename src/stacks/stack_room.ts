const FRAMES = 2000;

function descend(frames: number): number {
  return frames === 0 ? 0 : descend(frames - 1) + 1;
}

/** Whether enough stack is left to write a block, which just after an overflow it is not. */
export function hasStackRoom(): boolean {
  try {
    return descend(FRAMES) === FRAMES;
  } catch {
    return false;
  }
}
