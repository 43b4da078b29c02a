import { installSymbols } from "../protocol/symbols.js";

installSymbols();

export { type AsyncProgress, type Progress, progress } from "./progress.js";
export { type ProgressBar, progressBar } from "./progress-bar.js";
export { clackReporter } from "./reporters/clack.js";
export { cliProgressReporter } from "./reporters/cli-progress.js";
export { elementReporter } from "./reporters/element.js";
export { nodeProgressReporter } from "./reporters/node-progress.js";
export type { ProgressBarOptions, ProgressOptions, ProgressSnapshot, ProgressStream, Reporter } from "./types.js";
