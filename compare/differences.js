// The differences from a release that do not fail the comparison. `matches` receives a difference, which has the `suite`,
// the program's `code`, the `version` of the newest release that was right, its result `before`, and the result `now`.

/** Differences that are meant. `changelog` quotes the words with which CHANGELOG.md tells users of each. */
export const ACCEPTED = [];

/** Faults that have yet to be mended. A release must have none. */
export const KNOWN_FAULTS = [];
