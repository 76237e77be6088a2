// Runs a stack of frames for a budget of steps, and unwinds it when something is thrown.
import { Mistake } from "./advice.ts";
import { formatBacktrace, type Place, placesOf } from "./backtrace.ts";
import { helpers } from "./helpers.ts";
import { portableMessage } from "./host-errors.ts";
import { STACK_LIMIT } from "./limits.ts";
import { cpu, type Frame, suspend } from "./processor.ts";
import { Closure, call, hostRoutine, SUSPEND, type Value } from "./values.ts";

/** Guest calls that may nest on the host's stack before they are all saved as frames. */
export const HOST_DEPTH = 100;

/** All there is to a thread that is not running. */
export interface Execution {
  top: Frame | undefined;
  /** What `top` receives, if it is waiting. With no frame left, the thread's own result. */
  result: Value;
}

/** The result that a barrier receives when the code above it ends in an uncaught error. */
export class Failure {
  /** The first line of the description, and the others. */
  readonly summary: string;
  readonly details: readonly string[];
  /** Set if it was an invariant that failed, and not the thread's own code. */
  inInvariant = false;

  constructor(
    /** All that a user is told: the error, and then its backtrace. */
    readonly description: string,
    /** Where it was last thrown, innermost call first. */
    readonly places: readonly Place[] = [],
    /** Missing if something other than an error was thrown. */
    readonly error?: { readonly name: string; readonly message: string },
  ) {
    const [summary, ...details] = description.trimEnd().split("\n");
    this.summary = summary;
    this.details = details;
  }

  get restOfMessage(): readonly string[] {
    return this.error?.message.trimEnd().split("\n").slice(1) ?? [];
  }

  get backtrace(): readonly string[] {
    return this.details.slice(this.restOfMessage.length);
  }
}

/** Runs no getter. */
function errorIn(exception: Value): Failure["error"] {
  const { name, message } = Object(exception);
  return typeof name === "string" && typeof message === "string" ? { name, message } : undefined;
}

/** Makes a function for frames that the host continues. `resume` gets the awaited result and the frame's data. */
export function hostContinuation(
  name: string,
  resume: (depth: number, result: Value, data: Value[]) => Value,
  barrier = false,
): Closure {
  const code = (depth: number, _: unknown, frame: Value, result: Value): Value => {
    try {
      return resume(depth, result, (frame as Frame).registers);
    } catch (error) {
      return fault(error);
    }
  };
  return new Closure(hostRoutine(name, 0, code, barrier), []);
}

export function pushFrame(execution: Execution, closure: Closure, data: Value[]): void {
  execution.top = { closure, site: 0, waiting: true, registers: data, depth: 0, caller: execution.top };
}

const PENDING_CALL = hostContinuation("call", (depth, _, [callee, ...values]) =>
  call(depth, callee, undefined, ...values),
);
const FAILED = hostContinuation("fail", (_, description, [exception, places]) => {
  const advice = adviceOn.get(exception as object);
  const text = advice === undefined ? String(description) : `${description}\n${advice}`;
  return new Failure(text, places as Place[], errorIn(exception));
});

/** Lies under the call that makes and throws an error, and holds the advice until that error comes by. */
const ADVISING = hostContinuation("advise", () => undefined);
const adviceOn = new WeakMap<object, string>();

/** Makes a stopped thread call `callee` before it goes on. */
export function pushCall(execution: Execution, callee: Value, ...values: Value[]): void {
  pushFrame(execution, PENDING_CALL, [callee, ...values]);
}

/** Drops the frames above the nearest barrier. */
export function unwindToBarrier(execution: Execution): void {
  while (execution.top && !Closure.routine(execution.top.closure).barrier)
    execution.top = execution.top.caller;
}

function unwind(execution: Execution, exception: Value): void {
  for (let frame = execution.top; frame !== undefined; frame = frame.caller) {
    if (frame.closure === ADVISING) adviceOn.set(exception as object, frame.registers[0] as string);
    const { sites, barrier, kind } = Closure.routine(frame.closure);
    const [, , , handler = -1, register = -1] = sites[frame.site] ?? [];
    if (handler >= 0) {
      execution.top = {
        ...frame,
        site: handler,
        waiting: false,
        registers: frame.registers.with(register, exception),
      };
      return;
    }
    if (barrier || kind === "module") break;
  }
  const backtrace = formatBacktrace(execution.top);
  const places = placesOf(execution.top);
  unwindToBarrier(execution);
  pushFrame(execution, FAILED, [exception, places]);
  pushCall(execution, helpers.describeUncaught, exception, backtrace);
}

/** Throws a guest value in the running thread. */
export function raise(exception: Value): typeof SUSPEND {
  return suspend((execution) => {
    unwind(execution, exception);
    return "continue";
  });
}

/** Turns an error that the host threw, such as reading a property of undefined, into a guest error. */
export function fault(error: unknown): typeof SUSPEND {
  // Until the prelude is in place there are no guest errors to make.
  if (helpers.throwError === undefined) throw error;
  const { name, message } = error as Error;
  return suspend((execution) => {
    const file = execution.top && Closure.routine(execution.top.closure).file;
    const advice = error instanceof Mistake ? error.advise(file) : undefined;
    if (advice !== undefined) pushFrame(execution, ADVISING, [advice]);
    pushCall(execution, helpers.throwError, name, portableMessage(message));
    return "continue";
  });
}

/** Continues one frame on the host's stack. */
export function resume(frame: Frame, depth: number, result: Value): Value {
  const routine = Closure.routine(frame.closure);
  cpu.resumeAt = frame.site;
  if (frame.waiting && routine.file !== undefined) {
    // The slot is dead until now, so writing it harms no other stack that shares this frame.
    frame.registers[routine.sites[frame.site][2]] = result;
    cpu.resumeAt++;
  }
  return routine.code(depth, undefined, frame, result);
}

/** Runs until `cpu.budget` is spent, a request says to stop, or no frame is left. True in the first case. */
export function execute(execution: Execution): boolean {
  for (let frame = execution.top; frame !== undefined; frame = execution.top) {
    execution.top = frame.caller;
    if (frame.depth > STACK_LIMIT) {
      pushCall(execution, helpers.throwError, "RangeError", "Maximum call stack size exceeded");
      continue;
    }
    cpu.deepest = Math.min(frame.depth + HOST_DEPTH, STACK_LIMIT);
    const result = resume(frame, frame.depth, execution.result);
    if (result !== SUSPEND) {
      execution.result = result;
      continue;
    }

    const { innermost, outermost, request } = cpu;
    if (outermost !== undefined) {
      outermost.caller = execution.top;
      execution.top = innermost;
    }
    cpu.innermost = cpu.outermost = cpu.request = undefined;
    execution.result = undefined;
    if (request !== undefined ? request(execution) === "stop" : cpu.budget < 0) return request === undefined;
  }
  return false;
}
