// The language's limits. They are counted, not measured, so a program meets them at the same step every time.

/** Calls in progress in one thread. */
export const STACK_LIMIT = 20_000;

/** What one process may keep alive, in the bytes counted below. */
export const MEMORY_LIMIT = 256 * 2 ** 20;

/** The counted size of an object, of each property or element in it, and of each character of a string. */
export const OBJECT_BYTES = 48;
export const SLOT_BYTES = 16;
export const CHARACTER_BYTES = 2;

export const LONGEST_STRING = 2 ** 26;

/** In bits. Arithmetic on longer ones would make one step take seconds. */
export const LONGEST_BIGINT = 2 ** 20;
