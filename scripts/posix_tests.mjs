// Tells which test files need a POSIX system from their text, so that no list can go stale.
const NEEDS = {
  "a POSIX tool":
    /(?:\(|\[)\s*"(?:\/bin\/)?(?:sh|bash|script|mkfifo|ps|stty|tmux|cat|env|python3)"/,
  "signals": /\bSIG(?:HUP|INT|QUIT|TERM|USR[12]|STOP|CONT|PIPE)\b/,
  "/dev or /proc": /["'`]\/(?:dev|proc)\//,
  "file modes": /\bchmodSync\(|\b0o[67]00\b/,
  "symbolic links": /\bsymlinkSync\(/,
};

/** What a test file needs that the platform lacks. */
export function unmetNeeds(source, platform) {
  if (platform !== "win32" || source.startsWith("// Runs on every system")) return [];
  return Object.keys(NEEDS).filter((need) => NEEDS[need].test(source));
}
