// What `sojourn run --json` prints.

export interface RunReport {
  readonly outcome: "exit" | "error" | "deadlock" | "limit" | "panic";
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly timeMs: number;
  readonly steps: number;
  readonly contextSwitches: number;
  readonly syscalls: number;
  readonly inversions: readonly {
    readonly waiter: string;
    readonly holder: string;
    readonly lock: string;
    readonly ms: number;
  }[];
}
