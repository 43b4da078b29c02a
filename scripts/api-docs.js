// Generates docs/api from the doc comments, and fails if a public name has none.
//   node scripts/api-docs.js           rewrites the pages
//   node scripts/api-docs.js --check   fails if they are out of date
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Application, Comment, CommentTag, Converter, ReflectionKind } from "typedoc";
import { indexPage } from "./api-index.js";

const ROOT = join(import.meta.dirname, "..");
const PAGES = join(ROOT, "docs/api");
const MAX_PAGE_LINES = 1500;

/** Types that only describe another library's object, or are lookup tables for the compiler. Their members need no comment. */
const SHAPES = [
  ...["AbortSignalLike", "WebStream", "ResponseLike", "ProgressStream", "ProgressElement", "SizedRecord"],
  ...["ClackBar", "CliMultiBar", "CliSingleBar", "NodeProgressBar"],
  ...["Cycled", "LengthOf", "Longer", "Ruled", "Shorter", "Taken"],
];

/** `~lengthKind` exists only in the types, and the other two only where the program's types have their symbols. */
const UNLISTED = ["~lengthKind", "[dispose]", "[asyncDispose]"];

/** The member of that name on the page of the furthest base type that has one. */
function inheritedMember(owner, name) {
  for (const { reflection: base } of owner.extendedTypes ?? []) {
    const found = base && (inheritedMember(base, name) ?? base.children?.find((member) => member.name === name));
    if (found) return found;
  }
  return undefined;
}

/** Replaces what a type inherits from another page with a list of links, and removes what it inherits from the runtime. */
function linkInheritedMembers({ project }) {
  const removed = [];
  for (const owner of project.getReflectionsByKind(ReflectionKind.Class | ReflectionKind.Interface)) {
    const links = [];
    for (const member of owner.children ?? []) {
      const target = member.flags.isInherited && inheritedMember(owner, member.name);
      const isHidden = UNLISTED.includes(member.name) || (member.flags.isInherited && member.flags.isExternal);
      if (isHidden || target) removed.push(member);
      if (isHidden || !target || member.kindOf(ReflectionKind.Constructor)) continue;
      links.push({ kind: "inline-tag", tag: "@linkcode", text: member.name, target }, { kind: "text", text: ", " });
    }
    if (links.length > 0) owner.comment?.blockTags.push(new CommentTag("@inheritedMembers", links.slice(0, -1)));
  }
  for (const member of removed) project.removeReflection(member);
}

/**
 * TypeDoc does not list methods that are assigned to a function, as in `progress.map = trackMap`. So typedoc.json names the files
 * that declare them as extra entry points. This moves each such method to `lenkit/progress`, gives it the name by which users call
 * it, and then removes the extra entry points.
 */
function listProgressMethods({ project }) {
  const source = readFileSync(join(ROOT, "src/progress/progress.ts"), "utf8");
  const entry = project.children.find(({ name }) => name === "lenkit/progress");
  const extraEntries = project.children.filter(({ name }) => !name.startsWith("lenkit"));
  const candidates = extraEntries.flatMap((extra) => extra.children);
  function moveToEntry(each) {
    each.parent.removeChild(each);
    entry.addChild(Object.assign(each, { parent: entry }));
  }
  for (const [, name, ownName] of source.matchAll(/^(progress\.\w+) = (\w+);$/gm)) {
    const method = candidates.find((each) => each.name === ownName);
    moveToEntry(method);
    method.name = name;
    for (const signature of method.signatures) signature.name = name.replace("progress.", "");
  }
  // TypeDoc puts a type in the file that declares it, and leaves only a reference at the entry point.
  for (const type of candidates.filter((each) => each.kindOf(ReflectionKind.Interface))) {
    project.removeReflection(entry.getChildByName(type.name));
    moveToEntry(type);
  }
  for (const extra of extraEntries) project.removeReflection(extra);
}

function indexEntries(project, pages) {
  const VALUES = ReflectionKind.Function | ReflectionKind.Class | ReflectionKind.Variable;
  const exported = project.children.flatMap((entry) => entry.children);
  return exported
    .filter((each) => !each.kindOf(ReflectionKind.Reference))
    .map((each) => {
      const comment = each.comment?.summary.length ? each.comment : each.signatures?.[0].comment;
      const text = Comment.combineDisplayParts(comment?.summary).replace(/\s+/g, " ");
      const kind = ReflectionKind[each.kind];
      return {
        name: each.name,
        page: pages.find((page) => page.endsWith(`.${kind}.${each.name.replace(/^progress\./, "")}.md`)),
        path: project.getSymbolIdFromReflection(each).packagePath,
        summary: text.split(/\.(?: |$)/)[0].replaceAll("|", "\\|"),
        isValue: each.kindOf(VALUES),
      };
    });
}

function undocumentedIn(project) {
  const exported = project.children.flatMap((entry) => entry.children);
  const members = exported.flatMap((each) => (SHAPES.includes(each.name) ? [] : (each.children ?? [])));
  const partsOf = (each) => each.signatures ?? each.type?.declaration?.signatures ?? [each.getSignature ?? each];
  const isDocumented = (each) => each.comment?.hasVisibleComponent() || partsOf(each).every((part) => part.comment);
  return [...exported, ...members].filter((each) => !isDocumented(each)).map((each) => each.getFriendlyFullName());
}

async function generate(out) {
  const app = await Application.bootstrapWithPlugins({ options: join(ROOT, "typedoc.json"), out });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, listProgressMethods, 1000);
  app.converter.on(Converter.EVENT_RESOLVE_END, linkInheritedMembers, 1000);
  const project = await app.convert();
  if (!project) throw new Error("TypeDoc could not read the source");
  const undocumented = undocumentedIn(project);
  if (undocumented.length > 0) throw new Error(`These have no doc comment: ${undocumented.join(", ")}`);
  app.validate(project);
  await app.generateOutputs(project);
  writeFileSync(join(out, "README.md"), indexPage(indexEntries(project, readdirSync(out))));
  const [tooLong] = contentsOf(out).find(([, text]) => text.split("\n").length > MAX_PAGE_LINES) ?? [];
  if (tooLong) throw new Error(`${tooLong} has more than ${MAX_PAGE_LINES} lines`);
  if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error("TypeDoc found problems");
}

const contentsOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);

const fresh = mkdtempSync(join(tmpdir(), "lenkit-api-"));
try {
  await generate(fresh);
  if (!process.argv.includes("--check")) {
    rmSync(PAGES, { recursive: true, force: true });
    cpSync(fresh, PAGES, { recursive: true });
  } else if (JSON.stringify(contentsOf(fresh)) !== JSON.stringify(contentsOf(PAGES))) {
    console.error("docs/api is out of date. Run: npm run docs");
    process.exitCode = 1;
  }
} finally {
  rmSync(fresh, { recursive: true, force: true });
}
