// Kernel threads, to which interrupt handlers hand their longer work.
//
// A handler runs ahead of every thread, however lowly its device is. The same work in a kernel thread has a
// priority like any other, so a more urgent thread goes first.
import { bootParameters, createAddressSpace } from "sojourn:hardware";
import { startThread } from "./lifecycle.ts";
import { KERNEL_PROCESS, Process } from "./process/process.ts";
import { reschedule } from "./sched/scheduler.ts";
import { waitIn, wakeOne } from "./sync/blocking.ts";
import { kernelLock } from "./sync/kernel-lock.ts";
import { WaitQueue } from "./sync/wait-queue.ts";
import type { Thread } from "./thread.ts";
import { trace } from "./trace.ts";

let kernelProcess: Process | null = null;

/** All kernel threads belong to one process, which no program can end or wait for. */
function theKernelProcess(): Process {
  if (kernelProcess === null) {
    // Its threads never enter user mode, but the hardware wants an address space for each context.
    const { space } = createAddressSpace(bootParameters().first.image);
    kernelProcess = new Process(KERNEL_PROCESS, "kernel", [], space, null);
    trace({ kind: "process", process: KERNEL_PROCESS, parent: KERNEL_PROCESS, name: "kernel" });
  }
  return kernelProcess;
}

/** A thread that runs `work` once after each `wake`, or once for several that come close together. */
export class KernelThread {
  readonly thread: Thread;
  private readonly idle: WaitQueue;
  /** Remembers a `wake` that comes while the thread is still working. Guarded by the kernel lock. */
  private hasWork = false;

  /** Needs the kernel lock. `work` runs without it, with interrupts on, and can be preempted. */
  constructor(name: string, priority: number, work: () => void) {
    this.idle = new WaitQueue("device", name);
    this.thread = startThread(theKernelProcess(), () => this.main(work), priority, { name });
    trace({ kind: "daemon", thread: this.thread.id });
  }

  /** Needs the kernel lock. */
  wake(): void {
    kernelLock.assertHeld("KernelThread.wake");
    this.hasWork = true;
    wakeOne(this.idle);
  }

  /** Like any new thread, it begins with the kernel lock held. */
  private main(work: () => void): never {
    for (;;) {
      while (!this.hasWork) waitIn(this.idle);
      this.hasWork = false;
      reschedule();
      kernelLock.release(true);
      work();
      kernelLock.acquire();
    }
  }
}
