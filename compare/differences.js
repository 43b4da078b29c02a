// The differences from a release that do not fail the comparison. `matches` receives a difference, which has the `suite`,
// the program's `code`, the `version` of the newest release that was right, its result `before`, and the result `now`.

/** Differences that are meant. `changelog` quotes the words with which CHANGELOG.md tells users of each. */
export const ACCEPTED = [
  {
    reason:
      "Since 0.4, a pass over a queue follows its items, so that none is skipped. It therefore never catches up with a loop that always adds one.",
    changelog: "A loop that adds an item to its own queue at every step never ends",
    matches: ({ suite, code, version, now }) =>
      suite === "queues" && version < "0.4" && /add.* at every item/.test(code) && now.error === "The loop never ends",
  },
  {
    reason:
      "Since 0.5, each unfinished walk reads every edit to its tree. Sending an edit only to the walks that it concerns would take a climb to the root, and so make edits to a deep tree quadratic.",
    changelog: "each unfinished walk reads every edit to its tree",
    matches: ({ suite, code }) =>
      suite === "growth" && /^many unfinished walks of one tree, in (?!children)/.test(code),
  },
];

/** Faults that have yet to be mended. A release must have none. */
export const KNOWN_FAULTS = [];
