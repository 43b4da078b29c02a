/** Each container: how to make one that holds some small integers, and how to add and remove one. */
export function containersOf({ Bitmask, FixedQueue, RingBuffer, ShoppingCart, TreeNode }) {
  const kinds = {
    RingBuffer: [() => new RingBuffer(3), (ring, n) => ring.push(n), (ring) => ring.shift()],
    FixedQueue: [() => new FixedQueue(3, { fill: 0 }), (queue, n) => queue.enqueue(n), (queue) => queue.dequeue()],
    Bitmask: [() => new Bitmask(1000), (mask, n) => mask.setBit(n), (mask, n) => mask.clearBit(n)],
    TreeNode: [() => new TreeNode(0), (root, n) => root.addChild(new TreeNode(n)), (root) => root.firstChild.detach()],
    ShoppingCart: [() => new ShoppingCart(), (cart, n) => cart.addItem(n), (cart, n) => cart.removeItem(n)],
  };
  return Object.entries(kinds).map(([name, [create, add, remove]]) => {
    function make(items, past = []) {
      const container = create();
      for (const n of past) add(container, n);
      for (const n of past) remove(container, n);
      for (const n of items) add(container, n);
      return container;
    }
    return { name, make, add, remove };
  });
}
