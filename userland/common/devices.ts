// What the programs that use the disk, the radio and the interrupt lines share.
import { close, control, open, type RadioSettings, SysError, setAffinity } from "sojourn";
import { type Row, readTable } from "./proc.ts";

/** A copy of an older kernel has no such driver. */
export function openDevice(name: string): number {
  try {
    return open(`/dev/${name}`);
  } catch (error) {
    if (!(error instanceof SysError && error.code === "ENOENT")) throw error;
    throw new SysError("ENOENT", `this kernel has no driver for the ${name}`);
  }
}

/** The row of /proc/interrupts for a line, which is given by name or by number. */
export function findLine(wanted: string): Row {
  const lines = readTable("interrupts");
  const found = lines.find(({ line, name }) => wanted === line || wanted === name);
  if (found !== undefined) return found;
  throw new SysError(
    "EINVAL",
    `there is no line "${wanted}". There are: ${lines.map(({ name }) => name).join(", ")}`,
  );
}

/** The kernel thread that polls the radio. It exists once polling has first been asked for. */
export function radioThread(): Row | undefined {
  return readTable("threads").find(({ pid, name }) => pid === "0" && name === "radio");
}

/** Runs `body` with the radio on. Its kernel thread is on core 0 meanwhile, where its handler usually is. */
export function withRadio<Result>(settings: RadioSettings, body: (radio: number) => Result): Result {
  const radio = openDevice("radio");
  control(radio, settings);
  const poller = radioThread();
  if (poller !== undefined) setAffinity(0, Number(poller.tid));
  const result = body(radio);
  if (poller !== undefined) setAffinity(null, Number(poller.tid));
  close(radio);
  return result;
}
