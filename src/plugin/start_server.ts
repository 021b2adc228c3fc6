/** What a program that was built for a server imports first. Under the preload, most is running already. */
import { placeBundleFrames } from "../captures/bundle_frames.ts";
import { installLocalsStore } from "../captures/locals_store.ts";
import { startCrashReports } from "../failures/crash_reports.ts";
import { startRequestReports } from "../failures/request_reports.ts";
import { startTestReports } from "../failures/test_reports.ts";

placeBundleFrames();
if (installLocalsStore()) {
  startCrashReports();
  startRequestReports();
  startTestReports();
}
