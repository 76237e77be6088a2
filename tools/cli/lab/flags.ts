// `sojourn lab` and `sojourn typecheck`: their words and flags. The work is done by a bundle that is loaded only now, to keep it out of every boot.
import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { LoadError } from "../../loader/errors.ts";
import { root } from "../../platform/installation.ts";
import type * as Commands from "./commands.ts";

const NAME = "an installed lab, or the path of a lab's own folder";
const JOBS = "how many tests run at once (default: the host's cores, up to 8)";
const SEED = "draws the tests' parameters and schedules (default: 1)";

async function perform(action: (commands: typeof Commands) => number | Promise<number>): Promise<void> {
  const commands: typeof Commands = require(join(root, "dist/lab.cjs"));
  try {
    process.exitCode = await action(commands);
  } catch (error) {
    throw new LoadError(commands.explanationOf(error));
  }
}

function wholeFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}

export function addLabCommand(program: Command): void {
  program
    .command("typecheck")
    .description("list type errors, which run and check do not look for")
    .argument("[PATH...]", ".ts files or folders (default: the lab folder that you are in)")
    .action((paths: string[]) => perform(({ typecheck }) => typecheck(paths)));

  const lab = program.command("lab").description("start, grade, write and export assignments");
  lab
    .command("list")
    .description("list the labs")
    .option("--json", "print the list as JSON")
    .action(({ json = false }: { json?: boolean }) => perform(({ list }) => list(json)));
  lab
    .command("start")
    .description("make a working folder, with the starter and the handout")
    .argument("<NAME>", NAME)
    .argument("<DIR>", "a new or empty folder")
    .action((name: string, dir: string) => perform(({ start }) => start(name, dir)));
  lab
    .command("grade")
    .description("run a lab's tests; the status is 0 only on full marks")
    .argument("[DIR...]", "working folders, zips or homework files (default: the one that you are in)")
    .option("--test <NAME>", "run only this test")
    .option("--extract <FOLDER>", "with --test, also write its program there, for run, check and debug")
    .option("--lab <NAME>", `grade by this lab and no other: ${NAME}`)
    .option("--seed <N>", SEED, wholeFrom(0))
    .option("--jobs <N>", JOBS, wholeFrom(1))
    .option("--max-memory <MIB>", "what each of those may use (default: 1536)", wholeFrom(256))
    .option("--timeout <SECONDS>", "how long all the tests together may take", wholeFrom(1))
    .option("--json", "print one JSON report on standard output, and nothing else")
    .option("--csv <FILE>", "write a gradebook")
    .option("--gradescope <FILE>", "write Gradescope's results.json")
    .option("--summary <FILE>", "write the report in Markdown")
    .option("--classroom <FILE>", "write the results for GitHub Classroom's reporter")
    .action((dirs: string[], flags: Commands.GradeFlags) =>
      perform(({ gradeFolders }) => gradeFolders(dirs, flags)),
    );
  lab
    .command("derive")
    .description("make an edited kernel the starter of a lab, which is created if it is new")
    .argument("<KERNEL>", "a working folder, or a copy of kernel/")
    .argument("<LAB>", "the lab's own folder")
    .action((from: string, path: string) => perform(({ derive }) => derive(from, path)));
  lab
    .command("verify")
    .description("check that a lab's starter boots and falls short, and that its tests tell right from wrong")
    .argument("<NAME>", NAME)
    .option(
      "--solution <PATH...>",
      "answers that must get full marks (default: those in the lab's solutions/)",
    )
    .option("--wrong <PATH...>", "answers that must not (default: those in the lab's wrong/)")
    .option("--jobs <N>", JOBS, wholeFrom(1))
    .action((name: string, flags: Commands.VerifyFlags) => perform(({ verify }) => verify(name, flags)));
  lab
    .command("export")
    .description("write graders for Gradescope, GitHub Actions and Classroom 50")
    .argument("<NAME>", NAME)
    .argument("<DIR>", "a new or empty folder")
    .option("--seed <N>", `on Gradescope, ${SEED}`, wholeFrom(0))
    .action((name: string, dir: string, { seed }: { seed?: number }) =>
      perform(({ exportLab }) => exportLab(name, dir, seed)),
    );
}
