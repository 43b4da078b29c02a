// How containers work under Vue's `reactive`, which wraps a container, and every object read from it, in a Proxy.
//
// A container's state is never changed through a Proxy. If it were, an effect could run on a half-changed container, and an
// effect that changes a container would come to depend on whatever the change had read. Instead, each container has one
// object, its *channel*, that Vue can see:
//
// - Every read through a Proxy reads the channel's `revision`, so Vue records that the reader depends on it.
// - A change is made on the state itself. Afterwards it sets `revision` through the Proxy, so Vue runs those readers again.

/** The members of a channel. They are accessors that store nothing, so a channel has no own property for them. */
export interface Channel {
  revision: unknown;
  readonly carried: readonly unknown[];
}

interface VueProxy<T> {
  readonly __v_isReactive?: boolean;
  readonly __v_isReadonly?: boolean;
  readonly __v_isShallow?: boolean;
  readonly __v_raw: T;
}

let carried: readonly unknown[] = [];

/** Makes the instances of a class into channels. */
export function addChannel(prototype: object): void {
  Object.defineProperties(prototype, {
    revision: { get(): void {}, set(): void {} },
    carried: { get: (): readonly unknown[] => carried },
  });
}

/** Makes whatever Vue is now computing depend on `channel`. */
export function track(channel: Channel): void {
  void channel.revision;
}

export function announce(channel: Channel): void {
  channel.revision = {};
}

/** Returns `value` as it would look if it were read from `channel`, which is behind a Proxy if the channel is. */
export function wrapLike<T>(channel: Channel, value: T): T {
  carried = [value];
  const wrapped = channel.carried[0] as T;
  carried = [];
  return wrapped;
}

function flagsOf<T>(value: T): Partial<VueProxy<T>> {
  return typeof value === "object" && value !== null ? value : {};
}

export function isReadonly(value: unknown): boolean {
  return flagsOf(value).__v_isReadonly === true;
}

/** The value behind one of Vue's proxies. The language has no way to see through any other. */
export function rawOf<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  const proxy = value as unknown as VueProxy<T>;
  return proxy.__v_isReactive === true || proxy.__v_isReadonly === true ? rawOf(proxy.__v_raw) : value;
}

/** The value behind Vue's `readonly`, which may itself be a reactive proxy. */
export function withoutReadonly<T>(value: T): T {
  return isReadonly(value) ? withoutReadonly((value as unknown as VueProxy<T>).__v_raw) : value;
}

/** What Vue would store in place of `value`. It unwraps a plain reactive proxy, and keeps any other kind. */
export function storedForm<T>(value: T): T {
  return isReadonly(value) || flagsOf(value).__v_isShallow ? value : rawOf(value);
}
