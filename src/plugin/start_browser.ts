/** What a page that was built with the plugin imports first. */
import { installLocalsStore } from "../captures/locals_store.ts";
import { startCrashReports } from "../failures/crash_reports.ts";

if (installLocalsStore()) startCrashReports();
