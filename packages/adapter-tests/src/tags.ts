/** What an adapter may lack, and still be one. */
export const TAGS = [
  'timeouts',
  'cancelling',
  'lazy cursors',
  'read-only transactions',
  'deferred constraints',
  'error details',
  'arrays',
  'arrays without a definition',
  'decimals without a scale',
  'infinite numbers',
  'NUL in text',
] as const;

/** A group of tests that an adapter may skip. The README says what each asks for. */
export type AdapterTestTag = (typeof TAGS)[number];
