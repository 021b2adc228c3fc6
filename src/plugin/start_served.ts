/** What a module imports first under Vitest, or in the server rendering of a dev server. */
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
