import { checkType } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import type { Reporter } from "../common/types.js";
import { positionOf } from "./once-known.js";

export interface ProgressElement {
  value: number;
  max: number;
  removeAttribute(name: string): void;
}

/** Fills a page's `<progress>`, which is indeterminate while there is no total. The loop must `await` for it to paint. */
export function elementReporter(element: ProgressElement): Reporter {
  checkType("elementReporter", "the element", "a <progress>", element, hasMethod(element, "removeAttribute"));
  return {
    update({ total, fraction, status }): void {
      if (fraction === undefined && status === "running") element.removeAttribute("value");
      else {
        // An element ignores a maximum of 0.
        element.max = total || 1;
        element.value = positionOf(fraction ?? (status === "finished" ? 1 : 0), element.max);
      }
    },
  };
}
