// `sojourn web`. The server is a bundle of its own, so that no other command pays for loading it.
import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { LoadError } from "../loader/errors.ts";
import { createSystem, root } from "../platform/installation.ts";
import { labSettings } from "../platform/lab-folder.ts";
import { withSources } from "../platform/sources.ts";
import { writeFully } from "../platform/streams.ts";
import type { MachineOrder } from "../web/machine.ts";
import { type MachineFlags, withRunFlags } from "./flags.ts";

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}

async function serve({ port = 0, ...flags }: MachineFlags & { port?: number }): Promise<void> {
  const job = { ...labSettings(process.cwd()), ...flags, program: "sh", argv: [], directory: process.cwd() };
  const order: MachineOrder = { job, maxTime: flags.maxTime };
  // A kernel that does not compile is better reported here than in every tab.
  createSystem().load(withSources(root, job));
  const server: typeof import("../web/server.ts") = require(join(root, "dist/web.cjs"));
  const address = await server.serve(root, port, order).catch((error: unknown) => {
    throw error instanceof server.CannotServe ? new LoadError(error.message) : error;
  });
  writeFully(
    1,
    `Open this address in a browser. Each tab gets a machine of its own. Ctrl-C stops.\n\n  ${address}\n\n`,
  );
}

export function addWebCommand(program: Command): void {
  const web = program
    .command("web")
    .description("serve a terminal and a live picture of the kernel to a browser on this computer")
    .option("--port <N>", "the port to listen on (default: any free one)", parsePort)
    .action(serve);
  withRunFlags(web);
}
