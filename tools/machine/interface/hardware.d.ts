// The "sojourn:hardware" module: all that a kernel can ask of the machine. Each call is one step.
// Times are milliseconds since boot.
export type { StampedEvent, TraceEvent, WaitKind } from "../../../base/trace/events.ts";
export {
  atomicAdd,
  atomicCompareAndSwap,
  atomicExchange,
  atomicLoad,
  busy,
  clock,
  type Word,
} from "./cpu.js";

declare const brand: unique symbol;
/** A value that can be held and handed back, but not looked into. */
export interface Opaque<Kind> {
  readonly [brand]: Kind;
}

// Start-up and power.

export interface BootParameters {
  readonly cores: number;
  /** True if the checker wants every thread on a core of its own. */
  readonly ownCores: boolean;
  /** How many cores programs are told of. It differs from `cores` only with `ownCores`. */
  readonly visibleCores: number;
  readonly policy: string;
  readonly quantum: number;
  /** True if a person is at the other end of the UART, false if it is a file or a pipe. */
  readonly interactive: boolean;
  readonly colour: boolean;
  /** Whether to show boot messages. */
  readonly verbose: boolean;
  /** The first process. The machine should power off when it ends. */
  readonly first: { readonly image: Image; readonly name: string; readonly argv: readonly string[] };
}

export function bootParameters(): BootParameters;
/** `usage` means that the boot parameters make no sense to this kernel. */
export function powerOff(outcome: "exit" | "error" | "deadlock" | "usage", status: number): never;
/** Stops the machine, and reports `message` with the core, the context and the lines that led here. */
export function panic(message: string): never;

// Cores. Core 0 runs the kernel's top level, with interrupts off.

export function coreIndex(): number;
/** Wakes a core that has never run. It starts at `entry`, in kernel mode, with interrupts off. */
export function startCore(index: number, entry: () => void): void;
/** Returns whether they were on. */
export function disableInterrupts(): boolean;
export function enableInterrupts(): void;
export function interruptsEnabled(): boolean;
/** Turns interrupts on and sleeps. Returns once one has been handled. */
export function halt(): void;
/** Says that this core is spinning, so that the others may get on. */
export function pause(): void;

export interface TrapHandlers {
  /** Runs in kernel mode on the caller's context, with interrupts on. */
  readonly systemCall: (name: unknown, values: unknown[]) => unknown;
  /** Runs in kernel mode on the interrupted context, with interrupts off and `line` in service. */
  readonly interrupt: (line: number) => void;
}
export function setTrapHandlers(handlers: TrapHandlers): void;

// Contexts and address spaces.

/** A stack of calls that a core can run. */
export type Context = Opaque<"context">;
/** A loaded program. */
export type Image = Opaque<"image">;
/** One process's own copy of a program's variables. */
export type AddressSpace = Opaque<"address space">;
/** What the kernel gets when a program passes it a function. Only `enterUser` can call it. */
export type UserFunction = Opaque<"user function">;

export function createAddressSpace(image: Image): { space: AddressSpace; main: UserFunction };
/** A context that starts at `entry`, in kernel mode. `label` names it in a panic. */
export function createContext(space: AddressSpace, entry: () => void, label: string): Context;
/** Says that a context will never be switched to again. */
export function releaseContext(context: Context): void;
export function currentContext(): Context;
/** Runs `next` on this core. Returns when some core switches back. Interrupts must be off. */
export function switchContext(next: Context): void;
export function isUserFunction(value: unknown): value is UserFunction;
/** Runs `body` in user mode, with interrupts on. Returns a report if it crashed, and null if it returned. */
export function enterUser(body: UserFunction): string | null;
/** The `at` lines for where a context's user code stands, each with a line break in front. */
export function userBacktrace(context: Context): string;
/** The time that cores have spent running a context, less the time for which a traced line was in service. */
export function contextTime(context: Context): number;
/** The time that a core has spent other than halted. */
export function coreTime(index: number): number;

/** What a program holds in place of a kernel object. It cannot be forged. */
export type Sealed<T> = Opaque<T>;
export function seal<T extends object>(object: T): Sealed<T>;
/** The object that was sealed, or undefined for any other value. */
export function unseal(value: unknown): unknown;

// The program loader.

export type LoadResult = { image: Image } | { error: string } | { needs: string };
/** Compiles the program at `path`. `files` holds the texts read so far, with null for "no such file". */
export function loadProgram(path: string, files: Readonly<Record<string, string | null>>): LoadResult;
export function loadBuiltin(name: string): LoadResult;

// The interrupt controller.

/** The line that each source is wired to. Every core has its own timer and inter-processor line. */
export const Line: {
  readonly timer: 0;
  readonly interProcessor: 1;
  readonly alarm: 2;
  readonly uart: 3;
  readonly watchdog: 4;
  readonly choice: 5;
  readonly disk: 6;
  readonly radio: 7;
  readonly transmitter: 8;
};
/** A line is delivered only while no line of the same or a higher priority is in service on that core. */
export function configureLine(line: number, priority: number, core: number): void;
/** All lines start masked. A masked line stays pending. */
export function maskLine(line: number, masked: boolean): void;
export function endOfInterrupt(line: number): void;
export function interruptCore(index: number): void;
/** How often a line has been delivered, by core. */
export function interruptCounts(line: number): number[];
/** A line's time in service, less that of lines nested inside, and its longest wait from raised to delivered. */
export function interruptTimes(line: number): { inService: number; worstLatency: number };
/**
 * From now on the machine writes this line's "raised", "entered" and "ended" events to the trace port, and does not
 * count its time in service as the interrupted context's.
 */
export function traceLine(line: number, name: string): void;

// Timers. `Infinity` means never.

/** Makes this core's timer interrupt after `ms`. Returns the time that was left on it. */
export function setTimer(ms: number): number;
/** Makes the one alarm clock interrupt at `time`. */
export function setAlarm(time: number): void;
/** Asks the choice port whether `deadline` has come. */
export function hasPassed(deadline: number): boolean;
/** Takes the wake-up that the choice port has raised its line for. Only the checker ever does. */
export function chosenWake(): { readonly thread: number; readonly spurious: boolean } | null;
/** Makes the watchdog interrupt after `ms`, unless it is set again before that. */
export function setWatchdog(ms: number): void;

// The UART.

/** The next byte, "empty" if none has come, or "closed" if none ever will. */
export function uartReceive(): number | "empty" | "closed";
/** Flow control: a file or a pipe sends a line only when it is asked to. */
export function uartRequest(): void;
/** Channel 1 is the host's standard output and channel 2 its standard error. */
export function uartTransmit(channel: 1 | 2, text: string): void;
export function windowSize(): { columns: number; rows: number };

// The disk and the radio, which are driven through registers. A wrong use of one throws, and so is a panic.

export interface ReadableRegisters {
  disk: {
    /** How many blocks there are, and how many characters one can hold. */
    blocks: number;
    blockLength: number;
    /** After a read, the block's text. One that has never been written is empty. */
    data: string;
    busy: boolean;
  };
  radio: {
    /** Takes the oldest packet out of the buffer. Null if that is empty. */
    packet: string | null;
    /** How many packets are in the buffer. It has room for 8, and any more are lost. */
    waiting: number;
    coming: number;
  };
  transmitter: { busy: boolean };
}

export interface WritableRegisters {
  disk: {
    /** These three must not be written while the disk is busy. */
    block: number;
    data: string;
    /** Starts a transfer between `block` and `data`. */
    command: "read" | "write";
    /** Whether the end of a transfer raises the line. At first it does. */
    interrupts: boolean;
  };
  radio: {
    /** It starts off, and then hears nothing. Turning it on or off resets every other register. */
    on: boolean;
    /** Asks the other station for this many packets, at `rate` a second. They are "1\n", "2\n" and so on. */
    coming: number;
    rate: number;
    /** Whether an arrival raises the line. Turning this on raises nothing for packets that have already come. */
    interrupts: boolean;
  };
  transmitter: {
    /** Sends up to 256 characters, and raises the line when they have gone. It must not be busy. */
    packet: string;
  };
}

export function readRegister<
  Device extends keyof ReadableRegisters,
  Name extends keyof ReadableRegisters[Device],
>(device: Device, register: Name): ReadableRegisters[Device][Name];
export function writeRegister<
  Device extends keyof WritableRegisters,
  Name extends keyof WritableRegisters[Device],
>(device: Device, register: Name, value: WritableRegisters[Device][Name]): void;

// Read-only storage.

/** The host's folder, the system's source files, and its built-in programs. */
export type Disk = "host" | "sources" | "programs";
export type DiskEntry =
  | { kind: "file"; size: number; text?: string }
  | { kind: "directory"; names?: string[] }
  | { kind: "error"; code: string };
/** Looks up a path below a disk's root. `text` and `names` are there if `withContents` is true. */
export function readDisk(disk: Disk, path: string, withContents: boolean): DiskEntry;

// The trace port. Nothing here is part of the machine's state.

/** Stamps an event with the time and the core, and passes it to the tools and to every capture. */
export function writeTrace(event: object): void;
/** A number for naming `object` in events and reports. The first one asked about gets 1. */
export function serialNumber(object: object): number;
export type Capture = Opaque<"capture">;
export function startCapture(): Capture;
/** Takes the events since the last call. `lost` counts those for which there was no room. */
export function readCapture(capture: Capture): { events: unknown[]; lost: number };
export function stopCapture(capture: Capture): void;
