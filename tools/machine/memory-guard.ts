// Holds each process, and the kernel, to the limit on memory.
import { formatBacktrace } from "../runtime/backtrace.ts";
import { MEMORY_LIMIT } from "../runtime/limits.ts";
import type { Value } from "../runtime/values.ts";
import { kernelRoots, measure, userRoots } from "./census.ts";
import type { Context, Core } from "./context.ts";
import type { MachineOptions } from "./options.ts";

/** The host is asked after this many bytes, or steps. Calls in progress take memory too, and are not counted. */
const HOST_BYTES = 4 * 2 ** 20;
const HOST_STEPS = 50_000;
/** When the host is short, a process or a kernel that keeps less than this alive is not to blame. */
const SMALL_PROCESS = 2 ** 20;
const SMALL_KERNEL = 64 * 2 ** 20;

/** Stacks count towards a limit on the whole machine. One this shallow is not worth following. */
const [FRAME_BYTES, SHALLOW_STACK] = [200, 50];

const HOST_IS_SHORT =
  "the host has no more to give. NODE_OPTIONS=--max-old-space-size=MB sets the size of its heap";

/** Bytes that may be allocated before what is alive must be measured again. */
interface Account {
  allowance: number;
}

export class MemoryGuard {
  private readonly kernel: Account = { allowance: MEMORY_LIMIT };
  private bytes = 0;
  private steps = 0;
  /** How often the host has been short since anyone was ended for it. */
  private shortages = 0;
  /** While the host is short: the next to run of each of these kinds is looked at. */
  private suspects = new Set<"process" | "kernel">();

  /** For the whole machine, if that has a limit. */
  private readonly total: Account;
  /** How deep each deep stack has been since the whole was last measured. */
  private readonly depths = new Map<Context, number>();
  /** What the last shortage was of. */
  private cause = HOST_IS_SHORT;

  /** It keeps no more of the options than these, as the debugger's checkpoints copy all that it leads to. */
  private readonly limits: Pick<MachineOptions, "isHostShort" | "totalMemory">;

  constructor({ isHostShort, totalMemory }: MachineOptions) {
    this.limits = { isHostShort, totalMemory };
    this.total = { allowance: totalMemory ?? Number.POSITIVE_INFINITY };
  }

  /** Notes memory that the host may have spent. True if it is short. */
  spend(bytes: number, steps: number): boolean {
    this.bytes += bytes;
    this.steps += steps;
    if (this.bytes < HOST_BYTES && this.steps < HOST_STEPS) return false;
    this.total.allowance -= this.bytes;
    this.bytes = this.steps = 0;
    if (!this.limits.isHostShort?.()) return this.total.allowance < 0;
    this.suspectAll(HOST_IS_SHORT);
    return true;
  }

  private suspectAll(cause: string): void {
    this.suspects = new Set(["process", "kernel"]);
    this.shortages++;
    this.cause = cause;
  }

  private watchTotal(context: Context, handlers: object, totalMemory: number): void {
    const depth = context.top?.depth ?? 0;
    const growth = depth > SHALLOW_STACK ? depth - (this.depths.get(context) ?? 0) : 0;
    if (growth > 0) {
      this.total.allowance -= FRAME_BYTES * growth;
      this.depths.set(context, depth);
    }
    if (this.total.allowance >= 0) return;
    this.depths.clear();
    const alive = measure([handlers, context.handle], totalMemory, true);
    this.total.allowance = Math.max(totalMemory - alive, totalMemory / 8);
    if (alive > totalMemory)
      this.suspectAll(`here the kernel and all processes together may use ${totalMemory / 2 ** 20} MiB`);
  }

  /** True if a process should be judged as soon as it is back in user mode. */
  isDue({ context }: Core): boolean {
    return this.suspects.size > 0 || (context.space?.allowance ?? 0) < 0;
  }

  /** For the end of a burst. Returns a report if whoever runs on `core` now must be ended. */
  judge({ context, inUserMode }: Core, allocated: number, handlers: object): string | undefined {
    const { space, top } = context;
    if (this.limits.totalMemory !== undefined) this.watchTotal(context, handlers, this.limits.totalMemory);
    // A burst can cross between a program and the kernel. A wrong charge only brings a measurement forward.
    this.kernel.allowance -= inUserMode ? 0 : allocated;
    if (space !== undefined) space.allowance -= allocated;
    const account = inUserMode && space !== undefined ? space : this.kernel;
    if (account.allowance >= 0 && this.suspects.size === 0) return undefined;

    const roots = (): Value[] => (account === space ? userRoots(space) : kernelRoots(context, handlers));
    if (this.suspects.delete(account === space ? "process" : "kernel")) {
      // Something must give, so the bar comes down each time that nobody is found above it.
      const small = (account === space ? SMALL_PROCESS : SMALL_KERNEL) / 2 ** (this.shortages - 1);
      if (measure(roots(), small) > small) {
        this.suspects.clear();
        this.shortages = 0;
        return `Out of memory: ${this.cause}${inUserMode ? formatBacktrace(top) : ""}`;
      }
    }
    if (account.allowance >= 0) return undefined;
    const alive = measure(roots(), MEMORY_LIMIT);
    // Measuring costs as much as is alive, so at least half as much is allocated between two measurements.
    account.allowance = Math.max(MEMORY_LIMIT - alive, alive / 2);
    if (alive <= MEMORY_LIMIT) return undefined;
    return `Out of memory: ${account === space ? "a process" : "the kernel"} may use ${MEMORY_LIMIT / 2 ** 20} MiB${formatBacktrace(top)}`;
  }
}
