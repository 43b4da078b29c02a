import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";

const ENTRIES = { lenkit: ".", "lenkit/node": "node", "lenkit/progress": "progress", "lenkit/testing": "testing" };

/** The compiler names a symbol key after the constant that spells it, and releases spell these keys in two ways. */
const HOOKS = { LEN: "len", LENGTH_HINT: "lengthHint", ASYNC_LEN: "asyncLen" };

function nameOf({ escapedName }) {
  const symbol = /^__@(\w+)@/.exec(escapedName)?.[1];
  return symbol ? `[${HOOKS[symbol] ?? symbol}]` : escapedName;
}

function isPublic({ escapedName, valueDeclaration }) {
  const modifiers = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  // `KIND` is a symbol that was never exported, so no program could name it.
  const isHidden = /^__(#|@KIND@)/.test(escapedName);
  return !isHidden && !(modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier);
}

/** The exports that the types of a build declare, and the members of each. */
function declaredNames(build) {
  const pathOf = (folder) => join(build, "dist/types", folder, "index.d.ts");
  const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const membersOf = (type) => checker.getPropertiesOfType(type).filter(isPublic).map(nameOf);
  return Object.entries(ENTRIES).flatMap(([entry, folder]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(pathOf(folder)));
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry}: the declaration of ${exported.name}`;
      return [
        name,
        ...membersOf(checker.getTypeOfSymbol(symbol)).map((member) => `${name}.${member}`),
        ...membersOf(checker.getDeclaredTypeOfSymbol(symbol)).map((member) => `${name}#${member}`),
      ];
    });
  });
}

/** The exports that a build has when it runs, and the functions that are attached to them, such as `progress.map`. */
function loadedNames(build) {
  const require = createRequire(join(build, "package.json"));
  return Object.keys(ENTRIES).flatMap((entry) =>
    Object.entries(require(entry)).flatMap(([name, value]) => {
      const members = Object.getOwnPropertyNames(value).filter((key) => typeof value[key] === "function");
      return [`${entry}: ${name}`, ...members.map((member) => `${entry}: ${name}.${member}`)];
    }),
  );
}

export function publicNames(build) {
  return [...declaredNames(build), ...loadedNames(build)];
}
