// Searches a program's schedules. The search runs on the host: this program reads the files for it, and polls.
import { askChecker, type CheckerAnswer, type CheckerStart } from "sojourn:cpu";
import {
  argv,
  currentDirectory,
  exit,
  readFile,
  STDERR,
  STDIN,
  STDOUT,
  sleep,
  terminal,
  write,
} from "sojourn";
import { main, type Parsed, parseNumber, STATUS_USAGE, UsageError } from "../common/command.ts";
import { chunksOf } from "../common/input.ts";
import { InterruptCatcher } from "../common/interrupt.ts";
import { absolutePath, kindOf, orElse } from "../common/paths.ts";
import { suggestProgram } from "../shell/suggestions.ts";
import { escapeWord } from "../shell/tokens.ts";

const POLL_MS = 1;
const POLLS_TO_A_PROGRESS_LINE = 3;
const HOST_ONLY = /^--(save|trace|kernel|overlay)(=|$)/;

const OPTIONS = {
  cores: { value: "N", help: "the number of cores, for --sched and --in-kernel" },
  seed: { value: "N", help: "fixes Math.random()" },
  sched: { value: "NAME", help: "only the schedules that this policy allows" },
  quantum: { value: "MS", help: "the time slice among equals" },
  memory: { value: "sc|tso", help: "tso gives each core a store buffer" },
  clock: { value: "real|ideal", help: "under ideal, only work and waiting take time" },
  "in-kernel": { help: "also interleave the kernel's own steps" },
  "no-races": { help: "a data race is no bug in itself; look for its harm" },
  starvation: { help: "also fail if a thread never comes to progress()" },
  inversions: { help: "also fail on an unbounded priority inversion" },
  spurious: { help: "a condition wait may return unsignalled" },
  outputs: { help: "also list every distinct output" },
  "max-states": { value: "N", help: "stop after this many states" },
  timeout: { value: "SECONDS", help: "stop after this long" },
  "no-reductions": { help: "switch threads at every access" },
  full: { help: "show every row of a long schedule" },
  json: { help: "print the report as JSON" },
} as const;

/** The flags under the names of the host API: `--no-races` is `races: false`, and `--max-states` is `maxStates`. */
function settingsFor(options: Parsed<typeof OPTIONS>["options"]): CheckerStart["options"] {
  const settings: Record<string, string | number | boolean> = {};
  for (const [flag, given] of Object.entries(options)) {
    const name = flag.replace(/^no-/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (given === true) settings[name] = !flag.startsWith("no-");
    else if (["sched", "memory", "clock"].includes(name)) settings[name] = given;
    else settings[name] = parseNumber(given, `--${flag}`, 0);
  }
  return settings;
}

function locate(name: string): Pick<CheckerStart, "program" | "files"> {
  const builtin = name.replace(/^\/bin\//, "");
  if (/^[\w-]+$/.test(builtin) && kindOf(`/bin/${builtin}`) === "file")
    return { program: builtin, files: null };
  const kind = kindOf(name);
  if (kind !== null && /\.m?[jt]s$/i.test(name)) {
    const program = absolutePath(currentDirectory(), name);
    return { program, files: { [program]: readFile(program) } };
  }
  const meant = suggestProgram(name);
  const cause =
    kind === null ? "there is no such file or built-in program" : "a program must be a .ts or .js file";
  throw new UsageError(`${name}: ${cause}${meant === null ? "" : `. Did you mean ${meant}?`}`);
}

/** Nobody could type an answer for every schedule, so a terminal counts as empty. */
function readAllInput(): string {
  return terminal(STDIN) === null ? [...chunksOf(STDIN)].join("") : "";
}

/** Null if this machine has no checker. */
function search(first: CheckerStart): Extract<CheckerAnswer, { kind: "done" | "refused" }> | null {
  const interrupt = new InterruptCatcher();
  let request = first;
  let answer = askChecker(request);
  let hasShownProgress = false;
  for (let polls = 1; answer !== null && answer.kind !== "done" && answer.kind !== "refused"; polls++) {
    if (answer.kind === "searching") {
      if (polls % POLLS_TO_A_PROGRESS_LINE === 0 && interrupt.isCatching && terminal(STDERR) !== null) {
        write(STDERR, `\rsearching: ${answer.states} states; Ctrl-C stops\x1b[K`);
        hasShownProgress = true;
      }
      sleep(POLL_MS);
      answer = askChecker({ kind: interrupt.hasCome() ? "stop" : "poll" });
      continue;
    }
    if (answer.kind === "needs input") request = { ...request, input: readAllInput() };
    else {
      const { path } = answer;
      request = {
        ...request,
        files: { ...request.files, [path]: orElse<string | null>(() => readFile(path), null) },
      };
    }
    answer = askChecker(request);
  }
  if (hasShownProgress) write(STDERR, "\r\x1b[K");
  interrupt.release();
  return answer;
}

function refuseHostFlags(words: readonly string[]): void {
  const own = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  const flag = own.find((word) => HOST_ONLY.test(word));
  if (flag === undefined) return;
  write(
    STDERR,
    `check: ${flag} needs your computer's own shell. Type there: sojourn check ${words.map(escapeWord).join(" ")}\n`,
  );
  exit(STATUS_USAGE);
}

refuseHostFlags(argv);
main(
  {
    name: "check",
    operands: "PROGRAM [-- ARGUMENT...]",
    summary: "Runs a program under every schedule, and shows one that breaks it.",
    options: OPTIONS,
    notes: `The status is 0 if no schedule fails, 1 if one does, and 4 if the search was
stopped first. Try: check bank --no-races -- bare`,
  },
  ({ options, operands: [name, ...words] }) => {
    if (name === undefined) throw new UsageError("name a program, as in check mine.ts");
    const start = { ...locate(name), argv: words, options: settingsFor(options), terminal: terminal(STDOUT) };
    const answer = search({ kind: "start", ...start, input: null });
    if (answer === null)
      throw new UsageError("this machine has no checker. In your computer's own shell, use sojourn check");
    if (answer.kind === "done") {
      write(STDOUT, answer.output);
      return answer.status;
    }
    write(STDERR, `${answer.message}\n`);
    return STATUS_USAGE;
  },
);
