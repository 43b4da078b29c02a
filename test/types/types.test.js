import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { app, compile } from "../helpers/app.js";
import { ROOT } from "../helpers/process.js";

const ENTRIES = ["lenkit", "lenkit/node", "lenkit/progress", "lenkit/testing"];
const { save } = app();
const usage = ["core.ts", "node.ts", "library.ts", "work.ts", "containers.ts", "vue.ts"].map((name) =>
  join(import.meta.dirname, name),
);
const entries = save(
  ENTRIES.map((name, index) => `import * as entry${index} from "${name}";`).join("\n"),
  "entries.ts",
);
const editing = save(
  `import { count, len, range, zip } from "lenkit";
  const hovered = zip(count(), range(9).map(String)).concat([]).chunks(2).take(3);
  len(range(9).filter(Boolean));`,
  "editing.ts",
);
const { program, checker, errorsIn } = compile([...usage, entries, editing]);

test.each(usage)("what must compile does, and what must not does not (%#)", (path) => {
  expect(errorsIn(path)).toEqual([]);
});

test("an editor shows a short type, and an error that names the unknown length", () => {
  const [hovered] = program.getSourceFile(editing).statements[1].declarationList.declarations;
  expect(checker.typeToString(checker.getTypeAtLocation(hovered))).toBe('Seq<[number, string][], "exact">');
  expect(errorsIn(editing)).toEqual([
    expect.stringContaining(`Argument of type 'Seq<number, "unknown">' is not assignable to parameter of type 'Sized'`),
  ]);
});

test("no public type is `any`", () => {
  const folder = join(ROOT, "dist/types");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".d.ts"));
  const code = files.map((name) => readFileSync(join(folder, name), "utf8").replace(/\/\*[\s\S]*?\*\//g, "")).join("");
  expect(code).toContain("declare function len");
  expect(code).not.toMatch(/\bany\b/);
});

/** The members that an export itself declares, static ones marked. */
function membersOf(symbol) {
  const namesIn = (type) => checker.getPropertiesOfType(type);
  const label = (member) => checker.symbolToString(member);
  const isType = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const own = isType
    ? namesIn(checker.getDeclaredTypeOfSymbol(symbol)).filter((member) =>
        member.declarations?.some((node) => node.getSourceFile().fileName.includes("dist/types")),
      )
    : [];
  const statics =
    isType && symbol.flags & ts.SymbolFlags.Value
      ? namesIn(checker.getTypeOfSymbol(symbol)).filter(
          ({ name, declarations }) =>
            name !== "prototype" && declarations[0].getSourceFile().fileName.includes("dist/types"),
        )
      : [];
  return [
    ...statics.map((member) => `static ${label(member)}`),
    ...own.map(label).filter((name) => name !== "#private"),
  ].sort();
}

test("the public API is the committed one", async () => {
  const lines = [];
  for (const { moduleSpecifier } of program.getSourceFile(entries).statements) {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const symbols = exported.map((symbol) => [
      symbol.name,
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ]);
    const values = Object.keys(await import(moduleSpecifier.text));
    lines.push(`# ${moduleSpecifier.text}`);
    for (const [name, symbol] of symbols)
      lines.push([values.includes(name) ? name : `type ${name}`, ...membersOf(symbol)].join("\n  "));
    expect(symbols.map(([name]) => name)).toEqual(expect.arrayContaining(values));
  }
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("public-api.txt");
});
