// `sojourn site`. The work is in a bundle of its own, so that no other command pays for loading it.
import { join } from "node:path";
import type { Command } from "commander";
import { root } from "../platform/installation.ts";
import type { SiteFlags } from "../site/site.ts";

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addSiteCommand(program: Command): void {
  program
    .command("site")
    .description("write Sojourn as static files, for a browser with nothing installed")
    .argument("<DIR>", "where they go; DIR/index.html is the page")
    .option(
      "--lab <LAB>",
      "build in a lab of your own, without its hidden tests or solution (repeatable)",
      collect,
    )
    .option("--example <PATH>", "build in a program, or each program in a folder (repeatable)", collect)
    .action((folder: string, flags: SiteFlags) => {
      const site: typeof import("../site/site.ts") = require(join(root, "dist/site.cjs"));
      process.exitCode = site.writeSite(folder, flags);
    });
}
