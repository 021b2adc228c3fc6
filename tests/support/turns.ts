/**
 * Source text that runs `work` after `count` timers, each set by the one before. Unlike timers of
 * different lengths, such chains keep their order however long the process is held up.
 */
export function afterTurns(count: number, work: string) {
  return "setTimeout(() => { ".repeat(count) + work + " });".repeat(count);
}
