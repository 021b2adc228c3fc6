import type { Variable } from "../../captures/captured_locals.ts";
import type { ErrorReport, ReportFrame } from "../../records/report.ts";

/** What a frame of a report was made from. */
export interface LiveCall {
  /** The path of its source. */
  file: string;
  /** The path of the module that ran. */
  module: string;
  variables: readonly Variable[];
}

/** The live values behind a report, from which a crash takes more than the block shows. */
export interface LiveParts {
  frames: Map<ReportFrame, LiveCall>;
  errors: Map<ErrorReport, unknown>;
  locals: readonly Variable[];
}
