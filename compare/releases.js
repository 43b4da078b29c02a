import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** Every release, newest first. */
export const RELEASES = [
  { version: "0.5", commit: "93c8478" },
  { version: "0.4", commit: "e4f5b08" },
  { version: "0.3", commit: "cdb1202" },
  { version: "0.2", commit: "8d2e79a" },
  { version: "0.1", commit: "d3a90c6" },
];

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const execute = promisify(execFile);

async function fullHashOf(commit) {
  try {
    const args = ["rev-parse", "--verify", "--end-of-options", `${commit}^{commit}`];
    return (await execute("git", args, { cwd: ROOT })).stdout.trim();
  } catch {
    throw new Error(`Cannot find the commit ${commit}. In a shallow clone, run "git fetch --unshallow" first`);
  }
}

/**
 * Builds a commit with its own build script and today's `node_modules`, and returns the folder of that build. The folder
 * is kept for the next call.
 */
export async function buildCommit(commit) {
  const hash = await fullHashOf(commit);
  const folder = join(ROOT, ".releases", hash);
  if (existsSync(folder)) return folder;
  // The folder gets its name only when it is complete, so an interrupted build is never used.
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  await execute("git", ["archive", "--output", join(draft, "source.tar"), hash], { cwd: ROOT });
  await execute("tar", ["-xf", "source.tar"], { cwd: draft });
  symlinkSync(join(ROOT, "node_modules"), join(draft, "node_modules"), "junction");
  await execute("npm", ["run", "build"], { cwd: draft });
  // Only the build is kept. Biome and vitest would otherwise find the commit's own settings and tests.
  for (const name of readdirSync(draft)) {
    if (!["dist", "package.json"].includes(name)) rmSync(join(draft, name), { recursive: true });
  }
  renameSync(draft, folder);
  return folder;
}
