// The most that the server gives in one answer.

/** Areas whose shuttles are listed. */
export const MOST_AREAS = 32;

/** Bags that a search finds, and flights. */
export const MOST_MATCHES = 20;

/** Blocked cells that are listed with their reasons. */
export const MOST_BLOCKS = 100;
