// The installed package and its command, on the oldest and the newest versions of Node that lenkit supports.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { checkCommand, install, pack, ROOT, run } from "../installed-package.js";

/** The newest major version of Node. Each release of lenkit brings this up to date. */
const NEWEST = "26";
const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json")));
const oldestOfEachRange = engines.node.match(/\d+\.\d+/g).map((version) => `${version}.0`);

const scratch = mkdtempSync(join(tmpdir(), "lenkit-versions-"));
const app = join(scratch, "app");
before(() => install(app, pack(scratch)));
after(() => rmSync(scratch, { recursive: true, force: true }));

for (const version of [...oldestOfEachRange, NEWEST]) {
  test(`the package and the command work on Node ${version}`, (context) => {
    run(ROOT, ".ci/install-node", version);
    const node = join(ROOT, `.ci/tools/node${version}/bin/node`);
    const actualVersion = run(app, node, "--version").trim();
    context.diagnostic(actualVersion);
    assert.ok(`${actualVersion}.`.startsWith(`v${version}.`));

    assert.equal(run(app, node, "main.js"), "ok\n");
    checkCommand(app, [node, "node_modules/.bin/lenkit"]);
  });
}
