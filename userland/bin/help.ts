// Lists the commands by topic, or explains one.
import { STDOUT, SysError, write } from "sojourn";
import { nearest } from "../../base/text/spelling.ts";
import { forEachOperand, main, runCommand } from "../common/command.ts";
import { demoNames } from "../common/demos.ts";
import { writeLines } from "../common/input.ts";
import { describeExport, libraryNames } from "../common/library-help.ts";
import { visibleNames } from "../common/paths.ts";
import { type Topics, topicLines } from "../common/topics.ts";
import { inColumns } from "../common/window.ts";

/** The list is taller than a small window, so what matters most comes last, where it stays in view. */
const TOPICS: Topics = {
  "Files and text": {
    ls: "list files: /host is your folder, /src the system's sources",
    cd: "change the directory",
    pwd: "print the directory",
    cat: "print files",
    less: "show files a screen at a time",
    head: "print the first lines",
    tail: "print the last lines",
    grep: "print the lines that match a pattern",
    sort: "sort lines",
    uniq: "merge or count equal lines",
    wc: "count lines, words and bytes",
    echo: "print words",
    yes: "print a line for ever",
    mkdir: "make a directory in /tmp",
    touch: "make an empty file in /tmp",
    cp: "copy files to /tmp",
    mv: "move files within /tmp",
    rm: "remove files from /tmp",
  },
  "The shell": {
    sh: "run a script; help sh shows pipes, redirection and quoting",
    help: "show this list, or explain a command",
    history: "list the lines typed so far",
    clear: "clear the screen",
    true: "succeed",
    false: "fail",
    exit: "leave the shell",
    poweroff: "turn the machine off",
  },
  "Jobs and scheduling": {
    jobs: "list the commands started with &",
    fg: "bring a job to the foreground",
    wait: "wait for jobs to end",
    kill: "end a process or a job",
    nice: "set the priority of a command or a process",
    taskset: "pin a command or a process to a core",
    time: "measure how long a command takes",
    sleep: "wait for a while",
  },
  "Watching the kernel": {
    check: "run a program under every schedule, and show one that fails",
    trace: "run a command and draw its threads' timeline",
    tasks: "analyse a real-time task set, and run it",
    ps: "list threads: state, core, priority, what each waits for",
    top: "watch the cores and the busiest threads",
    locks: "list locks, with their owners and waiters",
    interrupts: "show the interrupt lines, or change one",
    dmesg: "print the kernel's log",
  },
  Demonstrations: {
    pathfinder: "the priority inversion that reset a Mars lander, and its fix",
    demos: "list the races, locks, classic problems and experiments",
  },
};

const listed = [...Object.values(TOPICS).flatMap((commands) => Object.keys(commands)), ...demoNames()];
const unlisted = visibleNames("/bin").filter((name) => !listed.includes(name));

function overview(): string[] {
  const others = Object.fromEntries(unlisted.map((name) => [name, `see help ${name}`]));
  return [
    ...topicLines(unlisted.length > 0 ? { "Other programs": others, ...TOPICS } : TOPICS),
    "help NAME explains a command. ./NAME.ts runs a program of your own.",
    "help Mutex explains a part of the library, and help sojourn lists them all.",
    "Tab completes a name, Up recalls a line, and Ctrl-C stops a command.",
  ];
}

/** As in `help Mutex`. Where a command has the same name, it takes `help sojourn.sleep`. */
function explainLibrary(word: string): void {
  const library = libraryNames();
  const names = [...library.keys()].sort();
  if (word === "sojourn") {
    write(
      STDOUT,
      `A program can import these from "sojourn". help NAME explains one.\n\n${inColumns(names)}`,
    );
    return;
  }
  const wanted = word.replace(/^sojourn\./, "").split(".")[0];
  const name = library.has(wanted)
    ? wanted
    : names.find((other) => other.toLowerCase() === wanted.toLowerCase());
  if (name !== undefined) {
    writeLines(describeExport(name, library.get(name) ?? null));
    return;
  }
  const meant = nearest(wanted, [...listed, ...names]);
  const advice = meant === null ? "; plain help lists them all" : `. Did you mean ${meant}?`;
  throw new SysError("ENOENT", `there is no command ${word}${advice}`);
}

function explain(name: string): void {
  // Through a shell, since some commands are the shell's own.
  if (listed.includes(name) || unlisted.includes(name)) runCommand(["sh", "-c", "$0 --help", name]);
  else explainLibrary(name);
}

main(
  {
    name: "help",
    operands: "[NAME]...",
    summary: "Lists every command, or explains commands and parts of the library.",
    notes: "For a function that is named like a command: help sojourn.sleep",
  },
  ({ operands }) => {
    if (operands.length === 0) writeLines(overview());
    return forEachOperand("help", operands, explain);
  },
);
