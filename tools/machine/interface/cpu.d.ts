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

/** Begins a search of a program's schedules, in place of any that this process has begun before. */
export interface CheckerStart {
  readonly kind: "start";
  /** An absolute path, or if `files` is null the name of a built-in program. */
  readonly program: string;
  /** The texts that have been read so far, by path. Null for a file that does not exist. */
  readonly files: Readonly<Record<string, string | null>> | null;
  readonly argv: readonly string[];
  /** All of standard input, or null if it has not been read. */
  readonly input: string | null;
  /** Where the report is to be shown. */
  readonly terminal: { readonly columns: number; readonly colour: boolean } | null;
  /** The flags of `sojourn check`, as in `{ maxStates: 1000, races: false }`. */
  readonly options: Readonly<Record<string, string | number | boolean>>;
}

export type CheckerAnswer =
  | { readonly kind: "searching"; readonly states: number }
  /** After either of these, start again with what was missing. */
  | { readonly kind: "needs file"; readonly path: string }
  | { readonly kind: "needs input" }
  | { readonly kind: "done"; readonly output: string; readonly status: number }
  | { readonly kind: "refused"; readonly message: string };

/**
 * Talks to the checker on the host, and never waits. A search goes on for a slice after each request, and "stop"
 * ends it with a report. Null on a machine that has no checker, such as one that is graded.
 */
export function askChecker(request: CheckerStart | { readonly kind: "poll" | "stop" }): CheckerAnswer | null;
/**
 * Has the machine run `test` while every thread stands still: at once, whenever a thread ends, and under `check`
 * after every change to what it reads. If it throws, the process ends in that error. With no `test`, runs those it has.
 */
export function watch(test?: () => void): void;
