// Starting programs. Every function here needs the kernel lock.
import {
  createAddressSpace,
  type Image,
  loadBuiltin,
  loadProgram,
  type UserFunction,
} from "sojourn:hardware";
import { printable } from "../arguments.ts";
import { currentThread } from "../core.ts";
import { setForeground, TerminalFile } from "../drivers/terminal.ts";
import { SystemCallError } from "../errors.ts";
import { absolutePath, readWholeFile } from "../fs/mounts.ts";
import { checkRoomForThread, startThread, threadMain } from "../lifecycle.ts";
import { endBootMessages, log } from "../log.ts";
import { policy } from "../sched/scheduler.ts";
import { DEFAULT_PRIORITY } from "../thread.ts";
import { trace } from "../trace.ts";
import { FIRST_PROCESS, Process, processes } from "./process.ts";

const MOST_PROCESSES = 256;

let nextId = FIRST_PROCESS;

export interface ProcessOptions {
  /** The caller's descriptors that become the child's 0, 1 and 2. It inherits no others. */
  stdin?: number;
  stdout?: number;
  stderr?: number;
  priority?: number;
  cpu?: number;
  /** The group to join, or 0 to start one. Default: the caller's. */
  group?: number;
  /** Gives Ctrl-C to the child's group before the child can take the caller's core. */
  foreground?: boolean;
}

function readIfPresent(path: string): string | null {
  try {
    return readWholeFile(path);
  } catch (error) {
    if (error instanceof SystemCallError) return null;
    throw error;
  }
}

/** The loader compiles, and the kernel fetches each file that it asks for. */
function load(path: string): Image {
  const files: Record<string, string | null> = { [path]: readWholeFile(path) };
  const isBuiltin = path.startsWith("/bin/");
  if (
    !isBuiltin &&
    ![".ts", ".js", ".mts", ".mjs"].some((extension) => path.toLowerCase().endsWith(extension))
  ) {
    throw new SystemCallError("ENOEXEC", `${path}: a program's name must end in .ts or .js`);
  }
  for (;;) {
    const result = isBuiltin ? loadBuiltin(path.slice("/bin/".length)) : loadProgram(path, files);
    if ("image" in result) return result.image;
    if ("error" in result) throw new SystemCallError("ENOEXEC", result.error);
    files[result.needs] = readIfPresent(result.needs);
  }
}

function create(
  image: Image,
  name: string,
  argv: readonly string[],
  parent: Process | null,
): [Process, UserFunction] {
  const { space, main } = createAddressSpace(image);
  const process = new Process(nextId++, printable(name), argv, space, parent);
  processes.set(process.id, process);
  const urgency = policy.usesDeadlines ? "deadline" : undefined;
  trace({ kind: "process", process: process.id, parent: parent?.id ?? 0, name: process.name, urgency });
  return [process, main];
}

export function spawnProcess(program: string, argv: string[], options: ProcessOptions): number {
  const parent = currentThread().process;
  // All that can fail comes first, so that a failure leaves nothing behind.
  if (processes.size >= MOST_PROCESSES)
    throw new SystemCallError("EAGAIN", `there can be only ${MOST_PROCESSES} processes`);
  checkRoomForThread();
  const { stdin = 0, stdout = 1, stderr = 2, group = parent.group, priority = DEFAULT_PRIORITY } = options;
  const standardFiles = [stdin, stdout, stderr].map((descriptor) => parent.files.get(descriptor));
  const path = absolutePath(program);
  const [child, main] = create(load(path), path.slice(path.lastIndexOf("/") + 1), argv, parent);

  for (const file of standardFiles) child.files.add(file);
  child.directory = parent.directory;
  child.cpu = options.cpu ?? parent.cpu;
  if (group !== 0) child.group = group;
  startThread(child, () => threadMain(main), priority, { name: "main" });
  if (options.foreground) setForeground(child.group);
  return child.id;
}

export function startFirstProcess(image: Image, name: string, argv: readonly string[]): void {
  const [process, main] = create(image, name, argv, null);
  for (const channel of [1, 1, 2] as const) process.files.add(new TerminalFile(channel));
  startThread(process, () => threadMain(main), DEFAULT_PRIORITY, { name: "main" });
  setForeground(process.group);
  log(`starting ${process.name} as process ${process.id}`);
  endBootMessages();
}
