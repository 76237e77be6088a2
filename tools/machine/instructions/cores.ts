// The privileged instructions for cores, contexts and programs. `interface/hardware.d.ts` says what each does.
import { LoadError } from "../../loader/errors.ts";
import { instantiate } from "../../loader/instance.ts";
import type { Program } from "../../loader/loader.ts";
import { formatBacktrace } from "../../runtime/backtrace.ts";
import { pushCall } from "../../runtime/execution.ts";
import { native } from "../../runtime/natives/define.ts";
import { suspend } from "../../runtime/processor.ts";
import { type GuestObject, Handle, type Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { AddressSpace, Context, type Core, SealedObject, UserFunction, unsealed } from "../context.ts";
import { FileNeeded } from "../firmware.ts";
import type { Ending } from "../options.ts";
import { NEVER, toMs } from "../time.ts";
import { enterUser, panic, userFrames } from "../traps.ts";
import { below, coreAt, INTERACTION, instruction, opened, statistic } from "./table.ts";

class Image {
  constructor(readonly program: Program) {}
}

const PAUSE_TICKS = 16;
const OUTCOMES: readonly Value[] = ["exit", "error", "deadlock", "usage"];

function contextOf(handle: Value): Context {
  return opened(handle, Context, "a context");
}

function loaded(load: () => Program): Value {
  try {
    return { image: new Handle(new Image(load())) };
  } catch (error) {
    if (error instanceof FileNeeded) return { needs: error.path };
    if (error instanceof LoadError) return { error: error.message };
    throw error;
  }
}

function switchContext(handle: Value): Value {
  const { core, machine } = active;
  const next = contextOf(handle);
  if (core.interruptsEnabled) throw new Error("a context switch needs interrupts off");
  for (const other of machine.cores) {
    if (other.context === next && other !== core)
      throw new Error(`${next.label} is running on core ${other.index}`);
  }
  machine.counts.contextSwitches++;
  machine.ideal?.switchedFrom(core.context, machine.time);
  machine.notice(INTERACTION);
  return suspend(() => {
    core.context = next;
    return "stop";
  });
}

/** A busy core's time is counted only when it stops being busy. */
function uncountedTicks(core: Core): number {
  return core.state === "busy" ? Math.max(0, active.machine.ticks() - core.time) : 0;
}

export const CORE_INSTRUCTIONS = {
  bootParameters: instruction(() => {
    const { parameters, first } = active.machine.options;
    const image = new Handle(new Image(first.program));
    return { ...parameters, first: { image, name: first.name, argv: [...first.argv] } };
  }),
  powerOff: instruction((outcome: Ending["outcome"], status: Value) => {
    if (!OUTCOMES.includes(outcome)) throw new TypeError(`the outcome must be one of ${OUTCOMES.join(", ")}`);
    active.machine.ending = { outcome, status: below(256, status, "the status") };
    return suspend(() => "stop");
  }),
  panic: native({ converts: "string" }, (message: Value) => panic(String(message), true)),

  coreIndex: instruction(() => {
    // With interrupts on, the answer can be out of date by the next step.
    if (active.core.interruptsEnabled) active.machine.notice(INTERACTION);
    return active.core.index;
  }),
  startCore: instruction((index: Value, entry: Value) => active.machine.start(coreAt(index), entry)),
  disableInterrupts: instruction(() => {
    const { core } = active;
    const wereEnabled = core.interruptsEnabled;
    core.interruptsEnabled = false;
    return wereEnabled;
  }),
  enableInterrupts: instruction(() => active.machine.enableInterrupts(active.core)),
  interruptsEnabled: instruction(() => active.core.interruptsEnabled),
  halt: instruction(() =>
    suspend(() => {
      active.core.interruptsEnabled = true;
      active.machine.rest(active.core, "halted", NEVER);
      return "stop";
    }),
  ),
  pause: instruction(() => {
    const { core, machine } = active;
    const { polled } = core;
    core.polled = undefined;
    core.maskedSteps += PAUSE_TICKS;
    const isPolling = polled !== undefined && polled.nextEventAt !== NEVER;
    return isPolling ? machine.poll(polled, PAUSE_TICKS) : machine.stall(PAUSE_TICKS);
  }),
  setTrapHandlers: native({ reads: [0] }, ({ systemCall, interrupt }: GuestObject) => {
    active.machine.handlers = { systemCall, interrupt };
  }),

  createAddressSpace: instruction((image: Value) => ({
    space: new Handle(new AddressSpace()),
    main: new Handle(new UserFunction(instantiate(opened(image, Image, "an image").program))),
  })),
  createContext: instruction((handle: Value, entry: Value, label: Value) => {
    const space = opened(handle, AddressSpace, "an address space");
    const context = new Context(space, typeof label === "string" ? label : "a thread");
    active.machine.adopt(context);
    pushCall(context, entry);
    return context.handle;
  }),
  releaseContext: instruction((handle: Value) => {
    const context = contextOf(handle);
    context.space?.contexts.delete(context);
  }),
  currentContext: instruction(() => active.core.context.handle),
  switchContext: instruction(switchContext),
  isUserFunction: instruction((value: Value) => Handle.open(value) instanceof UserFunction),
  enterUser: instruction((body: Value) => enterUser(opened(body, UserFunction, "a user function").closure)),
  userBacktrace: instruction((handle: Value) => {
    const context = contextOf(handle);
    // It may be the caller's own context, whose frames exist only once it has stopped.
    return suspend((execution) => {
      execution.result = formatBacktrace(userFrames(context.top));
      return "continue";
    });
  }),
  contextTime: statistic((handle: Value) => {
    const context = contextOf(handle);
    const core = active.machine.cores.find((candidate) => candidate.context === context);
    if (core === undefined) return toMs(context.ticks);
    const uncounted = uncountedTicks(core);
    return toMs(context.ticks + uncounted - active.machine.meter.owedTo(core, core.time + uncounted));
  }),
  coreTime: statistic((index: Value) => toMs(coreAt(index).ticks + uncountedTicks(coreAt(index)))),

  seal: instruction((object: object) => new Handle(new SealedObject(Object(object)))),
  unseal: instruction(unsealed),

  loadProgram: native({ reads: [1] }, (path: string, files: GuestObject) =>
    loaded(() => active.machine.options.firmware.loadFromFiles(path, files)),
  ),
  loadBuiltin: instruction((name: string) => loaded(() => active.machine.options.firmware.loadBuiltin(name))),
};
