// What a machine's software is read from. Files on a host, a saved run and a submission all take this form.
import type { Files, Userland } from "../machine/firmware.ts";
import type { HostInput } from "../machine/host-input.ts";

export interface Sources extends Pick<HostInput, "readDisk" | "checker"> {
  /** With `/main.ts` at its root. */
  readonly kernel: Files;
  readonly userland: Userland;
  /** The first process. Without a file it is the built-in program of that name. */
  readonly program: {
    readonly name: string;
    readonly file?: { readonly files: Files; readonly path: string };
  };
}
