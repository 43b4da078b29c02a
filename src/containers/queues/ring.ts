const FIRST_SLOTS: number = 4;

/** A literal is many times faster to create than an array that is filled. */
function firstSlots(): undefined[] {
  return [undefined, undefined, undefined, undefined];
}

/** The circular buffer behind both queues. When full, it drops from the other end. It does not check its arguments. */
export class Ring<T> {
  /**
   * The number of the front item. Items are numbered in order, and an item keeps its number for as long as it is in the
   * ring, so an iterator can follow the items. An item's slot is its number, wrapped by `mask`.
   */
  head: number = 0;
  /** The number after that of the back item. Storing this in place of the size lets each operation write only one field. */
  private tail: number = 0;
  // The slots double as needed and their number is a power of two, so that a mask wraps an index.
  private slots: (T | undefined)[] = firstSlots();
  private mask: number = FIRST_SLOTS - 1;
  /** The smaller of the number of slots and the capacity, so that most pushes need one comparison and not two. */
  private pushLimit: number;

  constructor(readonly capacity: number) {
    this.pushLimit = Math.min(FIRST_SLOTS, capacity);
  }

  get version(): string {
    return `${this.head}+${this.size}`;
  }

  get size(): number {
    return this.tail - this.head;
  }

  push(item: T): T | undefined {
    const { tail } = this;
    if (tail - this.head === this.pushLimit) {
      if (this.pushLimit === this.capacity) return this.pushOut(item);
      this.grow();
    }
    this.slots[tail & this.mask] = item;
    this.tail = tail + 1;
    return undefined;
  }

  unshift(item: T): T | undefined {
    const dropped = this.size === this.capacity ? this.pop() : undefined;
    if (this.size === this.pushLimit) this.grow();
    this.slots[--this.head & this.mask] = item;
    return dropped;
  }

  pop(): T | undefined {
    return this.head === this.tail ? undefined : this.take(--this.tail);
  }

  shift(): T | undefined {
    const { head } = this;
    if (head === this.tail) return undefined;
    this.head = head + 1;
    return this.take(head);
  }

  at(index: number): T | undefined {
    const offset = index < 0 ? index + this.size : index;
    return offset >= 0 && offset < this.size ? this.slots[(this.head + offset) & this.mask] : undefined;
  }

  clear(): void {
    this.head = this.tail;
    this.replaceSlots(firstSlots());
  }

  /** Takes the items of a ring of the same capacity in place of its own. */
  copyFrom(other: Ring<T>): void {
    this.replaceSlots(other.slots.slice());
    this.head = other.head;
    this.tail = other.tail;
  }

  toArray(): T[] {
    const items = new Array<T>(this.size);
    for (let index = 0; index < items.length; index++) items[index] = this.slots[(this.head + index) & this.mask] as T;
    return items;
  }

  private take(number: number): T | undefined {
    const { slots } = this;
    const slot = number & this.mask;
    const item = slots[slot];
    slots[slot] = undefined;
    return item;
  }

  private pushOut(item: T): T | undefined {
    const { slots, mask, head, tail } = this;
    const dropped = slots[head & mask];
    slots[head & mask] = undefined;
    slots[tail & mask] = item;
    this.head = head + 1;
    this.tail = tail + 1;
    return dropped;
  }

  private grow(): void {
    const { slots, head, size, mask } = this;
    // V8 gives `new Array(n)` another kind of elements than the first slots have, and each push would then test for both.
    this.replaceSlots(slots.concat(slots).fill(undefined));
    for (let number = head; number < head + size; number++) this.slots[number & this.mask] = slots[number & mask];
  }

  private replaceSlots(slots: (T | undefined)[]): void {
    this.slots = slots;
    this.mask = slots.length - 1;
    this.pushLimit = Math.min(slots.length, this.capacity);
  }
}
