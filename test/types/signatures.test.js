import ts from "typescript";
import { expect, test } from "vitest";
import { app, compile } from "../helpers/app.js";

const ENTRIES = ["lenkit", "lenkit/node", "lenkit/progress", "lenkit/testing"];
const { save } = app();
const entries = save(ENTRIES.map((name, index) => `import * as entry${index} from "${name}";`).join(""), "entries.ts");
const REFUSED = [
  ["len(range(3).filter(Boolean))", "the length is not known"],
  ["len(count())", "is infinite"],
  ["len(range(3).cycle().map(String))", "is infinite"],
  ["len(range(3).filter(Boolean)[Symbol.iterator]())", "the length is not known"],
  ["lenAsync(asyncSeq([1]).filter(Boolean))", "the length is not known"],
].map(([code, reason], index) => {
  const path = save(`import { asyncSeq, count, len, lenAsync, range } from "lenkit"; ${code};`, `${index}.ts`);
  return { code, reason, path };
});
const { program, checker, errorsIn } = compile([entries, ...REFUSED.map(({ path }) => path)]);

test.each(REFUSED)("$code says that $reason", ({ path, reason }) => {
  expect(errorsIn(path)).toEqual([expect.stringContaining(reason)]);
  expect(errorsIn(path)[0]).not.toMatch(/\bsize\b|SharedArrayBuffer/);
});

test("every type that a public signature names is exported", () => {
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = new Set(
    program
      .getSourceFile(entries)
      .statements.flatMap((node) => checker.getExportsOfModule(checker.getSymbolAtLocation(node.moduleSpecifier)))
      .map(resolve),
  );
  const named = new Set();
  function visit(node) {
    // The compiler works a conditional type out, so its inner parts reach no user.
    if (ts.isConditionalTypeNode(node)) return;
    const symbol = ts.isTypeReferenceNode(node) && resolve(checker.getSymbolAtLocation(node.typeName));
    const isOurs = symbol?.declarations?.[0].getSourceFile().fileName.includes("dist/types");
    if (isOurs && !(symbol.flags & ts.SymbolFlags.TypeParameter)) named.add(symbol);
    ts.forEachChild(node, visit);
  }
  for (const symbol of exported) symbol.declarations.forEach(visit);
  expect(named.size).toBeGreaterThan(40);
  expect([...named].filter((symbol) => !exported.has(symbol)).map(({ name }) => name)).toEqual([]);
});
