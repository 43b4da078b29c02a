// What comes out of reactive state is still accepted wherever its class is.
import { Bitmask, LargeDataset, len, RingBuffer, range, type Seq, ShoppingCart, TreeNode } from "lenkit";
import { reactive, ref } from "vue";

const state = reactive({
  root: new TreeNode({ name: "a" }),
  mask: new Bitmask(4),
  cart: new ShoppingCart<{ sku: string }>(),
  rows: new LargeDataset([1]),
});
state.root.addChild(new TreeNode({ name: "b" })).addChild(state.root);
new Bitmask(3).union(state.mask);
new ShoppingCart<{ sku: string }>().merge(state.cart);
export const ring: RingBuffer<string> = ref(new RingBuffer<string>(2)).value;
export const sequences: Seq<number, "exact">[] = [state.rows, ref(range(3)).value];
export const lengths: number[] = [state.root, state.mask, state.cart, state.rows].map(len);
