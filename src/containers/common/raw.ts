interface VueProxy<T> {
  readonly __v_isReactive?: boolean;
  readonly __v_isReadonly?: boolean;
  readonly __v_raw: T;
}

/** The value behind one of Vue's proxies. The language has no way to see through any other. */
export function rawOf<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  const proxy = value as unknown as VueProxy<T>;
  return proxy.__v_isReactive === true || proxy.__v_isReadonly === true ? rawOf(proxy.__v_raw) : value;
}
