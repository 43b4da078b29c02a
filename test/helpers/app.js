import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT, scratch } from "./process.js";

/** A scratch folder that is set up as an app which has the built package and the libraries that it is used with installed. */
export function app() {
  const { folder, save } = scratch();
  const modules = join(folder, "node_modules");
  mkdirSync(modules);
  symlinkSync(ROOT, join(modules, "lenkit"), "junction");
  for (const name of [
    "@types",
    "@clack",
    "@tanstack",
    "cli-progress",
    "progress",
    "happy-dom",
    "immer",
    "ora",
    "p-retry",
    "p-throttle",
    "pino",
    "piscina",
    "react",
    "react-dom",
    "svelte",
    "vue",
    "zustand",
  ]) {
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name), "junction");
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
