import fc from "fast-check";
import { len, TreeNode } from "lenkit";
import { expect, test } from "vitest";
import { computed, effect, reactive, toRaw } from "vue";
import { upTo } from "../../helpers/sources.js";

const values = (nodes) => [...nodes].map((node) => node.value);
const folder = (...names) => TreeNode.from("/", (name) => (name === "/" ? names : []));

/** Everything that can be read from a node. Each reader is separate, so that Vue tracks each alone. */
const READERS = {
  size: len,
  children: (node) => values(node.children),
  childCount: (node) => len(node.children),
  parent: (node) => node.parent?.value,
  first: (node) => node.firstChild?.value,
  last: (node) => node.lastChild?.value,
  previous: (node) => node.previousSibling?.value,
  next: (node) => node.nextSibling?.value,
  ancestors: (node) => [len(node.ancestors()), values(node.ancestors())],
  preOrder: values,
};

function readModel(children, at) {
  const parentOf = (node) => upTo(children.length).find((other) => children[other].includes(node));
  const above = (node) => (parentOf(node) === undefined ? [] : [parentOf(node), ...above(parentOf(node))]);
  const below = (node) => [node, ...children[node].flatMap(below)];
  const siblings = children[parentOf(at)] ?? [at];
  return {
    size: below(at).length,
    children: children[at],
    childCount: children[at].length,
    parent: parentOf(at),
    first: children[at][0],
    last: children[at].at(-1),
    previous: siblings[siblings.indexOf(at) - 1],
    next: siblings[siblings.indexOf(at) + 1],
    ancestors: [above(at).length, above(at)],
    preOrder: below(at),
  };
}

test.each([
  ["by itself", (node) => node, (read) => read],
  [
    "in what Vue computes",
    reactive,
    (read, cached = computed(read)) =>
      () =>
        cached.value,
  ],
])("a tree matches arrays of children under random edits, %s", (_, wrap, observe) => {
  const names = fc.constantFrom("append", "append", "insert", "insert", "insert", "sort", "detach");
  const edits = fc.array(fc.tuple(names, fc.nat(5), fc.nat(5), fc.nat(5), fc.boolean()), {
    maxLength: 30,
    size: "max",
  });
  const property = fc.property(edits, (list) => {
    const nodes = upTo(6).map((value) => wrap(new TreeNode(value)));
    const views = nodes.map((node) => Object.entries(READERS).map(([key, read]) => [key, observe(() => read(node))]));
    let children = nodes.map(() => []);
    const cut = (child) => children.map((each) => each.filter((other) => other !== child));
    for (const [name, a, b, c, isRaw] of list) {
      const child = isRaw ? toRaw(nodes[b]) : nodes[b];
      const reference = name === "insert" ? (children[a][c % 3] ?? c) : undefined;
      const insert = () => nodes[a].insertBefore(child, nodes[reference]);
      if (name === "detach") children = cut(nodes[a].detach().value);
      else if (name === "sort") {
        expect(nodes[a].sortChildren((x, y) => ((x.value + b) % 3) - ((y.value + b) % 3))).toBe(nodes[a]);
        children[a].sort((x, y) => ((x + b) % 3) - ((y + b) % 3));
      } else if (name === "insert" && !children[a].includes(reference)) expect(insert).toThrow("is not a child of");
      else if (readModel(children, b).preOrder.includes(a)) expect(insert).toThrow("cycle");
      else {
        expect(insert() === child).toBe(true);
        if (reference === b) continue;
        children = cut(b);
        children[a].splice(name === "insert" ? children[a].indexOf(reference) : children[a].length, 0, b);
      }
      const seen = views.map((view) => Object.fromEntries(view.map(([key, read]) => [key, read()])));
      expect(seen).toEqual(nodes.map((_, at) => readModel(children, at)));
    }
  });
  fc.assert(property);
});

test("an effect never sees a tree that is half changed", () => {
  const root = reactive(folder("a", "b", "c"));
  const seen = new Set();
  effect(() => seen.add(`${len(root)} ${values(root.children)}`));
  root.insertBefore(root.lastChild, root.firstChild);
  root.sortChildren((x, y) => y.value.localeCompare(x.value));
  expect([...seen]).toEqual(["4 a,b,c", "4 c,a,b", "4 c,b,a"]);
});

test("a tree can be edited through a deep Proxy of any library", () => {
  const proxies = new WeakMap();
  function deep(value) {
    if (typeof value !== "object" || value === null) return value;
    if (!proxies.has(value)) proxies.set(value, new Proxy(value, { get: (...rest) => deep(Reflect.get(...rest)) }));
    return proxies.get(value);
  }
  const root = folder("a", "b");
  deep(root).insertBefore(deep(root).lastChild, deep(root).firstChild).addChild(new TreeNode("c"));
  expect([len(deep(root)), values(root), root.firstChild.parent === root]).toEqual([4, ["/", "b", "c", "a"], true]);
});

test("a plain node that was added through a deep Proxy still works once that is revoked", () => {
  const revokers = [];
  function deep(value) {
    if (typeof value !== "object" || value === null) return value;
    const { proxy, revoke } = Proxy.revocable(value, { get: (...rest) => deep(Reflect.get(...rest)) });
    revokers.push(revoke);
    return proxy;
  }
  const [root, node] = [folder(), new TreeNode("a")];
  deep(root).addChild(node);
  for (const revoke of revokers) revoke();
  node.addChild(new TreeNode("b")).markChanged();
  expect([values(root), values(node.detach())]).toEqual([
    ["/", "a", "b"],
    ["a", "b"],
  ]);
});

test("a failed edit changes nothing", () => {
  const root = folder("c", "a", "b");
  let calls = 0;
  const failing = () => (++calls < 2 ? -1 : null.value);
  expect(() => root.sortChildren(failing)).toThrow(TypeError);
  expect(() => root.sortChildren()).toThrow("compare must be a function");
  expect(() => root.insertBefore(root.lastChild, null)).toThrow("the reference must be a TreeNode, not null");
  expect(() => root.insertBefore(root.lastChild, root)).toThrow('the reference "/" is not a child of "/"');
  expect(values(root)).toEqual(["/", "c", "a", "b"]);
});

test("a compare function that removes a child leaves a whole tree", () => {
  const root = folder("c", "a", "b");
  const last = root.lastChild;
  expect(() => root.sortChildren(() => -len(last.detach()))).toThrow("compare changed the children");
  expect([len(root), values(root.children)]).toEqual([3, ["c", "a"]]);
});

test("from takes each node's value from a function", () => {
  const data = { name: "src", entries: [{ name: "a" }, { name: "b", entries: [{ name: "c" }] }] };
  const entriesOf = (entry) => entry.entries;
  expect(values(TreeNode.from(data, entriesOf, (entry) => entry.name))).toEqual(["src", "a", "b", "c"]);
  expect(() => TreeNode.from(data, entriesOf, "name")).toThrow('valueOf must be a function, not "name"');
});
