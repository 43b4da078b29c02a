// Loops that edit the queue which they read. A release counts as right about a loop only if it is right at every size.

/** For each kind of pass, the code of the queue's class, of its items, of the iterable, and of adding and removing. */
const PASSES = {
  RingBuffer: ["RingBuffer", "queue", "queue", "push", "shift"],
  drain: ["RingBuffer", "queue", "queue.drain()", "push", "shift"],
  "a sequence over a RingBuffer": ["RingBuffer", "queue", "seq(queue).map((item) => item)", "push", "shift"],
  FixedQueue: ["FixedQueue", "queue.items()", "queue.items()", "enqueue", "dequeue"],
};

const EDITS = {
  remove: "REMOVE",
  "remove two": "REMOVE REMOVE",
  add: "ADD",
  "add two": "ADD ADD",
  "add and remove": "ADD REMOVE",
  "remove and add": "REMOVE ADD",
  clear: "queue.clear();",
};

const MOMENTS = {
  "at the first item": "item === 1",
  "at some items": "item < 20 && item % 3 === 2",
  "at each of the first items": "item < 20",
  "at every item": "true",
};

function programOf(pass, edit, moment, size, capacity) {
  const [Queue, items, iterable, add, remove] = PASSES[pass];
  const body = EDITS[edit].replaceAll("ADD", `queue.${add}(next++);`).replaceAll("REMOVE", `queue.${remove}();`);
  const code = `// ${edit} ${moment}, in ${pass}
const queue = new ${Queue}(${capacity});
let next = 1;
while (next <= ${size}) queue.${add}(next++);
return editQueue(() => [...${items}], ${iterable}, (item) => { if (${MOMENTS[moment]}) { ${body} } });`;
  return { code, isRight: (result) => result.faults?.length === 0 };
}

export function generate({ between }, scale) {
  const cases = [];
  for (const pass of Object.keys(PASSES)) {
    for (const edit of Object.keys(EDITS)) {
      for (const moment of Object.keys(MOMENTS)) {
        const sizes = Array.from({ length: 18 * scale }, (_, index) => index % 9);
        cases.push(sizes.map((size) => programOf(pass, edit, moment, size, Math.max(1, size + between(0, 3)))));
      }
    }
  }
  return cases;
}
