function emptySlots<T>(length: number): (T | undefined)[] {
  return new Array<T | undefined>(length).fill(undefined);
}

/** The circular buffer behind both queues. When full, it drops from the other end. It does not check its arguments. */
export class Ring<T> {
  size: number = 0;
  // The slots double as needed and their number is a power of two, so that a mask wraps an index.
  private slots: (T | undefined)[] = [];
  private mask: number = 0;
  /** The smaller of the number of slots and the capacity, so that most pushes need one comparison and not two. */
  private pushLimit: number = 0;
  private head: number = 0;

  constructor(readonly capacity: number) {
    this.clear();
  }

  push(item: T): T | undefined {
    const { size } = this;
    if (size === this.pushLimit) {
      if (size === this.capacity) return this.pushOut(item);
      this.grow();
    }
    this.slots[(this.head + size) & this.mask] = item;
    this.size = size + 1;
    return undefined;
  }

  unshift(item: T): T | undefined {
    const dropped = this.size === this.capacity ? this.pop() : undefined;
    if (this.size === this.pushLimit) this.grow();
    this.head = (this.head - 1) & this.mask;
    this.slots[this.head] = item;
    this.size++;
    return dropped;
  }

  pop(): T | undefined {
    return this.size === 0 ? undefined : this.take((this.head + --this.size) & this.mask);
  }

  shift(): T | undefined {
    if (this.size === 0) return undefined;
    const { head } = this;
    this.head = (head + 1) & this.mask;
    this.size--;
    return this.take(head);
  }

  at(index: number): T | undefined {
    const offset = index < 0 ? index + this.size : index;
    return offset >= 0 && offset < this.size ? this.slots[(this.head + offset) & this.mask] : undefined;
  }

  clear(): void {
    this.size = 0;
    this.replaceSlots(emptySlots(4));
  }

  /** Takes the items of a ring of the same capacity in place of its own. */
  copyFrom(other: Ring<T>): void {
    this.replaceSlots(other.copy(other.slots.length));
    this.size = other.size;
  }

  toArray(): T[] {
    return this.copy(this.size) as T[];
  }

  private take(slot: number): T | undefined {
    const item = this.slots[slot];
    this.slots[slot] = undefined;
    return item;
  }

  private pushOut(item: T): T | undefined {
    const { head } = this;
    const dropped = this.take(head);
    this.slots[(head + this.size) & this.mask] = item;
    this.head = (head + 1) & this.mask;
    return dropped;
  }

  private copy(length: number): (T | undefined)[] {
    const copy = emptySlots<T>(length);
    for (let index = 0; index < this.size; index++) copy[index] = this.slots[(this.head + index) & this.mask];
    return copy;
  }

  private grow(): void {
    this.replaceSlots(this.copy(this.slots.length * 2));
  }

  private replaceSlots(slots: (T | undefined)[]): void {
    this.slots = slots;
    this.mask = slots.length - 1;
    this.pushLimit = Math.min(slots.length, this.capacity);
    this.head = 0;
  }
}
