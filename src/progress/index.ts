/**
 * Progress bars for the terminal, and reporters for other libraries' bars.
 *
 * @module lenkit/progress
 */

import { installSymbols } from "../protocol/symbols.js";

installSymbols();

export type {
  ProgressBarOptions,
  ProgressControls,
  ProgressFields,
  ProgressItemControls,
  ProgressItemMethods,
  ProgressOptions,
  ProgressShare,
  ProgressSnapshot,
  ProgressStream,
  Reporter,
} from "./common/types.js";
export type { ProgressPoolOptions } from "./open-pool.js";
export { progress } from "./progress.js";
export { type ProgressBar, progressBar } from "./progress-bar.js";
export type { AsyncProgress, AsyncProgressLoop, Progress, ProgressLoop } from "./progress-iterable.js";
export {
  type ProgressQueue,
  type ProgressQueueControls,
  type ProgressQueueOptions,
  progressQueue,
} from "./progress-queue.js";
export { type ClackBar, clackReporter } from "./reporters/clack.js";
export { type CliMultiBar, type CliSingleBar, cliProgressReporter } from "./reporters/cli-progress.js";
export { elementReporter, type ProgressElement } from "./reporters/element.js";
export { type NodeProgressBar, nodeProgressReporter } from "./reporters/node-progress.js";
export type { ResponseLike } from "./response.js";
export type { ProgressStreamOptions } from "./stream.js";
