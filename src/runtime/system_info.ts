/** Facts about the machine, as far as they may be had without asking. */
import { attempt, builtin, deno, nodeProcess, permitted, runtime } from "./platform.ts";

/** The machine and the process. Sizes are in bytes. What is unknown or not permitted is `null`. */
export interface SystemInfo {
  /** The runtime and its version, such as `"deno 2.9.6"`; `"other"` in a browser. */
  runtime: string;
  /** The kind of system and processor, such as `"linux x64"`. */
  platform: string | null;
  /** The processor's model name. */
  cpuName: string | null;
  /** The number of logical processors. */
  cpuCount: number | null;
  /** The operating system and its release, such as `"Linux 6.8.0"`. */
  os: string | null;
  /** Memory of the machine and of this process. */
  memory: {
    /** Main memory. */
    virtual: {
      /** All that is installed. */
      total: number;
      /** What is in use. */
      used: number;
      /** What programs could still get. */
      free: number;
    } | null;
    /** Swap space. Bun and Node tell of it only on Linux. */
    swap: {
      /** All that is set up. */
      total: number;
      /** What is in use. */
      used: number;
      /** What is left. */
      free: number;
    } | null;
    /** The resident size of this process. */
    usedByProcess: number | null;
  };
  /** Each address in the machine's interface list. No request is made. */
  network: {
    /** The interface, such as `"eth0"`. */
    name: string;
    /** The IP address. */
    address: string;
    /** `"IPv4"` or `"IPv6"`. */
    family: string;
    /** The hardware address. */
    mac: string;
    /** Whether this is a loopback interface. */
    internal: boolean;
  }[] | null;
}

type Usage = SystemInfo["memory"]["virtual"];

interface DenoMemory {
  systemMemoryInfo(): Record<"total" | "free" | "available" | "swapTotal" | "swapFree", number>;
}

/** Reads a fact that Deno guards with that kind of `--allow-sys`. */
function guarded<Fact>(kind: string, read: () => Fact | undefined): Fact | null {
  return permitted({ name: "sys", kind }) ? attempt(read) ?? null : null;
}

function usage(total: number, free: number): Usage {
  return Number.isFinite(total + free) ? { total, used: total - free, free } : null;
}

function mainMemory(): Usage {
  const info = deno<DenoMemory>()?.systemMemoryInfo();
  if (info) return usage(info.total, info.available || info.free);
  const os = builtin("node:os");
  return os ? usage(os.totalmem(), os.freemem()) : null;
}

function swapSpace(): Usage {
  const info = deno<DenoMemory>()?.systemMemoryInfo();
  if (info) return usage(info.swapTotal, info.swapFree);
  if (nodeProcess?.platform !== "linux") return null;
  const text = builtin("node:fs")?.readFileSync("/proc/meminfo", "utf8");
  const bytes = (field: RegExp): number => Number(text?.match(field)?.[1]) * 1024;
  return usage(bytes(/^SwapTotal:\s*(\d+)/m), bytes(/^SwapFree:\s*(\d+)/m));
}

function addresses(): SystemInfo["network"] {
  const interfaces = builtin("node:os")?.networkInterfaces();
  if (!interfaces) return null;
  return Object.entries(interfaces).flatMap(([name, list = []]) =>
    list.map(({ address, family, mac, internal }) => ({ name, address, family, mac, internal }))
  );
}

/** The browser's own name for itself, in a page and nowhere else. */
export function pageBrowser(): string | undefined {
  const isPage = runtime === "other" && "document" in globalThis;
  return isPage ? attempt(() => navigator.userAgent) : undefined;
}

/** Reads the facts afresh. */
export function systemInfo(): SystemInfo {
  const os = attempt(() => builtin("node:os"));
  const cpus = guarded("cpus", () => os?.cpus());
  const version = nodeProcess?.versions[runtime];
  return {
    runtime: version ? `${runtime} ${version}` : runtime,
    platform: nodeProcess ? `${nodeProcess.platform} ${nodeProcess.arch}` : null,
    cpuName: attempt(() => cpus?.[0].model.trim()) || null,
    cpuCount: cpus?.length || attempt(() => navigator.hardwareConcurrency) || null,
    os: guarded("osRelease", () => os && `${os.type()} ${os.release()}`),
    memory: {
      virtual: guarded("systemMemoryInfo", mainMemory),
      swap: guarded("systemMemoryInfo", swapSpace),
      usedByProcess: attempt(() => nodeProcess?.memoryUsage().rss) ?? null,
    },
    network: guarded("networkInterfaces", addresses),
  };
}
