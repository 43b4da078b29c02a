import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT, scratch } from "./process.js";

/**
 * A scratch folder that is set up as an app which has the built package installed. It is inside the checkout, so that it finds the
 * other libraries with no links, which not every system can make.
 */
export function app() {
  const parent = join(ROOT, ".scratch");
  mkdirSync(parent, { recursive: true });
  const { folder, save } = scratch(parent);
  for (const name of ["package.json", "dist"]) {
    cpSync(join(ROOT, name), join(folder, "node_modules/lenkit", name), { recursive: true });
  }
  save('{ "type": "module" }', "package.json");
  return { folder, save };
}

/** Type-checks `paths` strictly. `errorsIn` gives one file's messages. */
export function compile(paths, moreSettings) {
  const settings = {
    strict: true,
    module: "nodenext",
    target: "es2023",
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
    ...moreSettings,
  };
  const program = ts.createProgram(paths, ts.convertCompilerOptionsFromJson(settings, ROOT).options);
  function errorsIn(path) {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) =>
        `${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  }
  return { program, checker: program.getTypeChecker(), errorsIn };
}
