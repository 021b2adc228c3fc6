/** What the plugin starts in a page. The code that writes blocks is fetched at the first error. */
import { installLocalsStore } from "../captures/locals_store.ts";
import { startLateCrashReports } from "../failures/late_crashes.ts";

if (installLocalsStore()) {
  startLateCrashReports(async () =>
    (await import(/* webpackChunkName: "xdbg_blocks" */ "./xdbg_blocks.ts")).logCrash
  );
}
