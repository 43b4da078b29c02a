import type { ProgressControls, ProgressItemControls, ProgressItemMethods } from "../common/types.js";
import { type ItemWork, itemMethods } from "./item-work.js";

/** What a call needs from its pool or queue. */
export interface CallOwner<T> {
  /** Weighs the item of a call that reports its first work. Returns `undefined` if the item no longer counts. */
  openWork(call: Call<T>): ItemWork | undefined;
}

const PLACEHOLDERS: ProgressItemMethods = itemMethods(() => undefined);

/**
 * The object behind the `bar` of every call of one pool. The placeholders are behind accessors, because a Proxy may not replace
 * the value of a plain property once the user has frozen the object.
 */
export function sharedBarOf(controls: ProgressControls): ProgressItemControls {
  let { advance, update } = PLACEHOLDERS;
  return {
    ...controls,
    get advance(): ProgressItemMethods["advance"] {
      return advance;
    },
    set advance(value: ProgressItemMethods["advance"]) {
      advance = value;
    },
    get update(): ProgressItemMethods["update"] {
      return update;
    },
    set update(value: ProgressItemMethods["update"]) {
      update = value;
    },
  };
}

/**
 * One call of the user's function, for one item.
 *
 * Each call needs a `bar` whose `advance` and `update` move its own item. But in every other way the calls share one object:
 * a property that the user assigns to one `bar` is seen on the others. So a `bar` is a Proxy of the shared object. This class is
 * its handler, and replaces the two placeholders when they are read. A call that never reads them creates no function. Give no
 * other member the name of a trap, such as `has` or `set`.
 */
export class Call<T> implements ProxyHandler<ProgressItemControls> {
  /** The owner, the work and the item are dropped at the end, because the user may keep the `bar`. */
  #owner: CallOwner<T> | undefined;
  #work: ItemWork | undefined = undefined;
  #methods: ProgressItemMethods | undefined = undefined;

  constructor(
    public item: T,
    owner: CallOwner<T>,
  ) {
    this.#owner = owner;
  }

  get isOver(): boolean {
    return this.#owner === undefined;
  }

  barOver<Bar extends ProgressItemControls>(shared: Bar): Bar {
    return new Proxy<Bar>(shared, this);
  }

  /** The trap of the Proxy. */
  get(shared: ProgressItemControls, key: string | symbol): unknown {
    const value: unknown = Reflect.get(shared, key);
    if (value !== PLACEHOLDERS.advance && value !== PLACEHOLDERS.update) return value;
    this.#methods ??= itemMethods(() => this.#currentWork());
    return value === PLACEHOLDERS.advance ? this.#methods.advance : this.#methods.update;
  }

  /** Returns the work that the call has reported, if any. From now on, `advance` and `update` do nothing. */
  end(): ItemWork | undefined {
    const work = this.#work;
    this.#owner = this.#work = undefined;
    this.item = undefined as T;
    return work;
  }

  #currentWork(): ItemWork | undefined {
    this.#work ??= this.#owner?.openWork(this);
    return this.#work;
  }
}
