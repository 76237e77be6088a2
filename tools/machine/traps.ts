// Changes of mode: system calls, interrupts, and the way into user code.
//
// Kernel code runs on the stack of the context that it serves. A barrier frame between the two restores
// the mode, and keeps either side's exceptions from the other.
import { observeBuiltin } from "../runtime/access.ts";
import { formatBacktrace } from "../runtime/backtrace.ts";
import {
  type Execution,
  Failure,
  HOST_DEPTH,
  hostContinuation,
  pushCall,
  pushFrame,
} from "../runtime/execution.ts";
import { cpu, type Frame, leave, suspend } from "../runtime/processor.ts";
import { Closure, call, SUSPEND, type Value } from "../runtime/values.ts";
import { active } from "./active.ts";
import type { Core } from "./context.ts";
import { copyAcross, isCopied } from "./copy.ts";
import { refuseInInvariant, testInvariants } from "./invariants.ts";
import { drain } from "./store-buffer.ts";

function returnFromTrap(result: Value): Value {
  if (result instanceof Failure) return panic(result.description, false);
  active.machine.setMode(active.core, true);
  active.machine.enableInterrupts(active.core);
  return copyAcross(result);
}

const TRAP = hostContinuation("trap", (_, result) => returnFromTrap(result), true);

const INTERRUPT = hostContinuation(
  "interrupt",
  (_, result, [wasInUserMode, interruptedResult]) => {
    if (result instanceof Failure) return panic(result.description, false);
    active.machine.setMode(active.core, wasInUserMode as boolean);
    active.machine.enableInterrupts(active.core);
    return interruptedResult;
  },
  true,
);

const USER_MODE = hostContinuation(
  "user mode",
  (_, returned) => {
    // This may be the last thread, and so the end of the program.
    drain(active.core);
    const result = returned instanceof Failure ? returned : testInvariants(active.core.context.space);
    active.machine.setMode(active.core, false);
    if (!(result instanceof Failure)) return null;
    active.machine.notice({ kind: "crash", failure: result });
    return result.description;
  },
  true,
);

/** The innermost frame of the user code on a stack, if there is any. */
export function userFrames(top: Frame | undefined): Frame | undefined {
  let start = top;
  for (let frame = top; frame !== undefined; frame = frame.caller) {
    if (frame.closure === USER_MODE) return start;
    if (Closure.routine(frame.closure).barrier) start = frame.caller;
  }
  return undefined;
}

/** Stops the machine from inside kernel code. `withBacktrace` is false if `message` already has one. */
export function panic(message: string, withBacktrace: boolean): Value {
  return suspend(({ top }) => {
    active.machine.panic(active.core, withBacktrace ? message + formatBacktrace(top) : message);
    return "stop";
  });
}

export function trap(depth: number, name: Value, values: Value[]): Value {
  const { machine, core } = active;
  if (machine.isTesting) refuseInInvariant("make a system call");
  if (cpu.watching)
    observeBuiltin("trap", { reads: ["reachable"] }, undefined, values.filter(isCopied), true);
  machine.setMode(core, false);
  const copiedName = copyAcross(name);
  for (let index = 0; index < values.length; index++) values[index] = copyAcross(values[index]);
  machine.counts.systemCalls++;
  machine.notice({ kind: "system call", name: copiedName, values });

  // The kernel starts at depth 0, so a program that is near its stack limit cannot push the kernel over.
  const { deepest } = cpu;
  cpu.deepest = HOST_DEPTH;
  const result = call(0, machine.handlers.systemCall, undefined, copiedName, values);
  cpu.deepest = deepest;
  return result === SUSPEND ? leave(depth, TRAP, 0, []) : returnFromTrap(result);
}

/** Makes a core that is between two steps run the interrupt handler next. */
export function enterInterrupt(core: Core, handler: Value, line: number): void {
  pushFrame(core.context, INTERRUPT, [core.inUserMode, core.context.result]);
  pushCall(core.context, handler, line);
  active.machine.setMode(core, false);
  core.interruptsEnabled = false;
  active.machine.ideal?.interrupted(core.context);
}

/** Makes a stopped thread call `body` as a program's code, whose end or crash goes no further. */
export function pushUserCall(execution: Execution, body: Closure): void {
  pushFrame(execution, USER_MODE, []);
  pushCall(execution, body);
}

export function enterUser(body: Closure): Value {
  return suspend((execution) => {
    pushUserCall(execution, body);
    active.machine.setMode(active.core, true);
    active.machine.enableInterrupts(active.core);
    return "continue";
  });
}
