/** `text.replace`, but it throws if nothing matches: a change in tsup's output must not undo a rewrite silently. */
export function mustReplace(text, pattern, replacement) {
  if (text.search(pattern) < 0) throw new Error(`Cannot finish the build: nothing in tsup's output matches ${pattern}`);
  return text.replace(pattern, replacement);
}
