// All that the tools need from the computer that they run on.
import type { Compile } from "../runtime/artifact.ts";

export interface Platform {
  /** Reads one of Sojourn's own files, by its path from the project's root. */
  readShipped(path: string): string | undefined;
  readonly compile: Compile;
  /** Milliseconds on the wall clock. Only `--timeout` goes by it. */
  now(): number;
  /** Whether a machine must end a process, or else the host would run out of memory. */
  isMemoryShort(): boolean;
  /** The bytes that a search may use, if it has come to use them all. */
  exhaustedSearchMemory(): number | undefined;
  /**
   * For a host that cannot measure its heap, as a browser cannot: the bytes that a whole machine or a search may
   * keep alive, counted by the sizes in `runtime/limits.ts`.
   */
  readonly countedMemory?: number;
}
