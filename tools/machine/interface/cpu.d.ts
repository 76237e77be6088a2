// The "sojourn:cpu" module: the instructions that work in user mode. Each is one step.
import type { Sealed } from "./hardware.d.ts";

/** A word of memory for the atomic instructions. */
export interface Word<T> {
  value: T;
}

export function atomicLoad<T>(word: Word<T>): T;
/** Stores `value` and returns the old one. */
export function atomicExchange<T>(word: Word<T>, value: T): T;
export function atomicCompareAndSwap<T>(word: Word<T>, expected: T, value: T): boolean;
/** Adds and returns the old value. */
export function atomicAdd(word: Word<number>, amount: number): number;
/** A trap would copy a word. In the kernel, `unseal` turns its address into `{ word }`, with the word itself. */
export function addressOf<T>(word: Word<T>): Sealed<{ word: Word<T> }>;
export function fence(): void;
/** How often, since boot, a core has had to fetch a word's cache line or take it from the others. */
export function busTransactions(): number;

/** Enters the kernel. The arguments and the result are copied, so neither side can change the other's. */
export function trap(name: string, ...values: unknown[]): unknown;

/** Milliseconds since boot. It never runs backwards, even from one core to another. */
export function clock(): number;
/** Keeps the core busy for `ms`. An interrupt cuts it short: the result is the time still to go. */
export function busy(ms: number): number;

/** A whole number below `count`, from the choice port. */
export function choose(count: number): number;
/** Marks useful work, for tools that look for livelocks. */
export function progress(): void;
