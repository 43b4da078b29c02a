import { checkType } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import type { Reporter } from "../common/types.js";
import { positionOf } from "./once-known.js";

/** The part of a `<progress>` element that `elementReporter` uses. */
export interface ProgressElement {
  value: number;
  max: number;
  removeAttribute(name: string): void;
}

/**
 * Returns a reporter that fills a page's `<progress>`, which is indeterminate while there is no total. The loop must
 * let the page paint, for example by awaiting I/O.
 */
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
