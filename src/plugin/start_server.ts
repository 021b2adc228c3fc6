/** What a program that was built for a server imports first. Under the preload, all is running already. */
import { installLocalsStore } from "../captures/locals_store.ts";
import { startCrashReports } from "../failures/crash_reports.ts";
import { startRequestReports } from "../failures/request_reports.ts";
import { startTestReports } from "../failures/test_reports.ts";
import { hideRewrite } from "../locals/unseen/hide_rewrite.ts";
import { attempt } from "../runtime/platform.ts";

if (installLocalsStore()) {
  attempt(hideRewrite);
  startCrashReports();
  startRequestReports();
  startTestReports();
}
