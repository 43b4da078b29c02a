import { checkFunction } from "../../support/check.js";
import { tryEach } from "../../support/try-each.js";

type Subscription = { readonly listener: () => void };

/** The functions that have subscribed to a container's changes. */
export class Listeners {
  readonly subscribe: (listener: () => void) => () => void;
  private readonly subscriptions: Set<Subscription> = new Set();

  constructor(call: string) {
    this.subscribe = (listener): (() => void) => {
      checkFunction(call, listener, "the listener");
      const subscription = { listener };
      this.subscriptions.add(subscription);
      return () => void this.subscriptions.delete(subscription);
    };
  }

  /**
   * Calls each listener that is subscribed both now and when its turn comes. If any throw, the others are still called,
   * and the first error is thrown at the end.
   */
  notify(): void {
    const { subscriptions } = this;
    tryEach([...subscriptions], (subscription) => {
      const { listener } = subscription;
      if (subscriptions.has(subscription)) listener();
    });
  }
}
