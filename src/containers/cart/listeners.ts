import { checkFunction } from "../../support/check.js";
import { tryEach } from "../../support/try-each.js";

type Subscription = { readonly listener: () => void };

/** Those who asked to hear of a container's changes. */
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

  /** Calls each that is subscribed both now and when its turn comes, even if one throws. Then throws the first error. */
  notify(): void {
    const { subscriptions } = this;
    tryEach([...subscriptions], (subscription) => {
      const { listener } = subscription;
      if (subscriptions.has(subscription)) listener();
    });
  }
}
