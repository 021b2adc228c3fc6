/** What the plugin starts in a page whose weight does not matter: a block is written at once. */
import { installLocalsStore } from "../captures/locals_store.ts";
import { startCrashReports } from "../failures/crash_reports.ts";

if (installLocalsStore()) startCrashReports();
