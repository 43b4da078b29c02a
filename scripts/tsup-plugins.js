// The two changes to the CommonJS build that neither the source nor an option of esbuild can make.
import { mustReplace } from "./must-replace.js";

/** esbuild renames a class that refers to itself, as `_Bitmask`. Errors, stack traces and `console.log` show class names. */
export const keepClassNames = {
  name: "keep-class-names",
  renderChunk(code) {
    const renamed = [...code.matchAll(/\b(\w+)\s*=\s*class\s+_\1\b/g)].map((match) => match[1]);
    if (renamed.length === 0) return undefined;
    return { code: code.replace(new RegExp(`\\b_(${renamed.join("|")})\\b`, "g"), "$1") };
  },
};

/** Each of these modules, and the one export of it that lenkit calls. */
const LATE_IMPORTS = { minizlib: "InflateRaw", "node:zlib": "crc32" };

/**
 * zlib takes as long to load as all of `lenkit`, so it waits for the first gzip file. The source has to import it as usual,
 * because a blocking read cannot wait for `import()`, and bundlers must be able to find it.
 */
export const loadZlibLate = {
  name: "load-zlib-late",
  renderChunk(original) {
    let code = original;
    for (const [module, name] of Object.entries(LATE_IMPORTS)) {
      if (!code.includes(`"${module}"`)) continue;
      code = mustReplace(code, new RegExp(`import\\s*{\\s*${name}\\s*}\\s*from\\s*"${module}";`), "");
      code = mustReplace(code, new RegExp(`\\b${name}\\(`, "g"), `(require("${module}").${name})(`);
    }
    return { code };
  },
};
