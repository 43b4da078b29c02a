// Loops over trees, outlines and measures, whose growth is compared. measures.js says what a loop is.

/** For each shape of tree, the index of the parent of the node at an index. */
const SHAPES = { wide: () => 0, bushy: (index) => (index - 1) >> 2, deep: (index) => index - 1 };

const ORDERS = {
  preOrder: (top) => top.preOrder(),
  postOrder: (top) => top.postOrder(),
  breadthFirst: (top) => top.breadthFirst(),
  children: (top) => top.children[Symbol.iterator](),
  outline: (top) => top.outline()[Symbol.iterator](),
};

/** What a loop does to the node that it is on. `fresh` makes a new node. */
const EDITS = {
  "no edit"() {},
  "add a child"(node, fresh) {
    node.addChild(fresh());
  },
  "add a sibling before"(node, fresh) {
    node.parent?.insertBefore(fresh(), node);
  },
  "add a sibling after"(node, fresh) {
    node.parent?.insertBefore(fresh(), node.nextSibling);
  },
  "detach a leaf"(node) {
    if (!node.firstChild) node.detach();
  },
  "add and detach a branch"(node, fresh) {
    const branch = node.addChild(fresh());
    branch.addChild(fresh());
    branch.detach();
  },
  "move a leaf up"(node) {
    if (!node.firstChild) node.parent?.parent?.insertBefore(node, node.parent);
  },
  "move a leaf to another tree"(node, fresh) {
    if (!node.firstChild) fresh().addChild(node);
  },
  "wrap a leaf"(node, fresh) {
    if (!node.firstChild) node.parent?.insertBefore(fresh(), node).addChild(node);
  },
};

/** What a loop asks after each edit. Each answer is a number. */
const QUESTIONS = {
  "no question": () => 0,
  "len of the walk": ({ len }, walk) => len(walk),
  "len of the root": ({ len }, _walk, root) => len(root),
  "the start of an inner walk"(_lenkit, _walk, _root, node) {
    const [first] = node;
    return first.children.size;
  },
};

/** Each takes a tree, and returns a function that is called for each of its nodes in turn. */
const LOOKUPS = {
  "a position": (root) => (node) => root.at(root.indexOf(node)).value,
  "a position among children": () => (node) => node.parent?.children.indexOf(node) ?? 0,
  "a row after a toggle"(root) {
    const rows = root.outline();
    return (node) => {
      rows.collapse(node);
      return rows.size + rows.reveal(node);
    };
  },
  "a row of a filtered outline"(root) {
    const rows = root.outline({ filter: (node) => node.value % 3 === 0 });
    return (node) => rows.indexOf(node.markChanged()) + rows.size;
  },
  "a row below a match"(root) {
    const rows = root.outline({ filter: (node) => node.value % 97 === 1, showDescendants: true });
    return (node) => rows.indexOf(node.markChanged()) + rows.size;
  },
  "an offset in a measure"(root) {
    const measure = root.measure(() => 2);
    return (node) => measure.offsetOf(node.markChanged()) + measure.total;
  },
  "a node at an offset in a measure of rows"(root) {
    const measure = root.outline().measure(() => 2);
    return (node) => measure.offsetOf(measure.nodeAt(measure.offsetOf(node.markChanged())));
  },
};

const NEW = "new";

/** The nodes of a new tree, with the root first. Each value is the node's index. */
export function nodesOf({ TreeNode }, shape, size) {
  const nodes = [new TreeNode(0)];
  for (let index = 1; index < size; index++) nodes.push(nodes[SHAPES[shape](index)].addChild(new TreeNode(index)));
  return nodes;
}

/** Edits only the nodes that the tree started with, so that every loop ends. */
function editorOf({ TreeNode }, edit) {
  const fresh = () => new TreeNode(NEW);
  return (node) => {
    if (node.value !== NEW) EDITS[edit](node, fresh);
  };
}

function walkWithEdits(shape, order, edit, question) {
  return (lenkit, size) => {
    const [root] = nodesOf(lenkit, shape, size);
    const editNode = editorOf(lenkit, edit);
    return () => {
      const walk = ORDERS[order](root);
      let sum = 0;
      for (const node of walk) {
        editNode(node);
        sum += 1 + QUESTIONS[question](lenkit, walk, root, node);
      }
      return sum;
    };
  };
}

/** This is what happens when async tasks each walk their own folder of one tree. */
function walksInTurns(order, edit) {
  return (lenkit, size) => {
    const folders = nodesOf(lenkit, "wide", size / 4).slice(1);
    for (const folder of folders) for (const value of [1, 2, 3]) folder.addChild(new lenkit.TreeNode(value));
    const editNode = editorOf(lenkit, edit);
    return () => {
      const turns = folders.map(ORDERS[order]);
      for (const walk of turns) {
        const { done, value: node } = walk.next();
        if (done) continue;
        if (!node.firstChild) editNode(node);
        turns.push(walk);
      }
      return turns.length;
    };
  };
}

function growthAtTheTip(edit) {
  return (lenkit, size) => () => {
    const editNode = editorOf(lenkit, edit);
    let tip = new lenkit.TreeNode(0);
    let count = 0;
    for (let index = 1; index < size; index++) {
      editNode(tip);
      count += [...tip].length;
      tip = tip.addChild(new lenkit.TreeNode(index));
    }
    return count;
  };
}

function lookupsWithEdits(shape, lookup, edit) {
  return (lenkit, size) => {
    const nodes = nodesOf(lenkit, shape, size);
    const editNode = editorOf(lenkit, edit);
    return () => {
      const lookUp = LOOKUPS[lookup](nodes[0]);
      let sum = 0;
      for (const node of nodes.toReversed()) {
        sum += lookUp(node);
        editNode(node);
      }
      return sum;
    };
  };
}

export const TREE_LOOPS = {};
for (const edit of Object.keys(EDITS)) {
  TREE_LOOPS[`a tree that grows at its tip: ${edit}, then walk the tip`] = growthAtTheTip(edit);
  for (const order of Object.keys(ORDERS)) {
    TREE_LOOPS[`many unfinished walks of one tree, in ${order}: ${edit}`] = walksInTurns(order, edit);
    for (const shape of Object.keys(SHAPES)) {
      for (const question of Object.keys(QUESTIONS)) {
        TREE_LOOPS[`a ${shape} tree, in ${order}: ${edit}, ${question}`] = walkWithEdits(shape, order, edit, question);
      }
    }
  }
  // A lookup costs the depth of its node in every release, so a deep tree would show nothing.
  for (const shape of ["wide", "bushy"]) {
    for (const lookup of Object.keys(LOOKUPS)) {
      TREE_LOOPS[`a ${shape} tree: ${lookup}, ${edit}`] = lookupsWithEdits(shape, lookup, edit);
    }
  }
}
