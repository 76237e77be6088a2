// pathfinder: the priority inversion that kept resetting the Mars lander in 1997, and its cure.
import { argv, exit, STDERR, STDOUT, SysError, terminal, write } from "sojourn";
import { NARROWEST } from "../../base/text/layout.ts";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { main, parseNumber, parseWhole, STATUS_USAGE, UsageError } from "../common/command.ts";
import { fly } from "./pathfinder/flight.ts";
import { CYCLE, PROTOCOLS, TASKS, type TaskName, type Workload } from "./pathfinder/plan.ts";
import { tellMission, tellStory } from "./pathfinder/story.ts";
import { AS_FLIGHT_SOFTWARE } from "./pathfinder/supervisor.ts";

const USUAL_CYCLES = 14;
const MOST_CYCLES = 1000;
const HEAVIEST_LOAD = 1000;

function loadOption(name: TaskName): { value: string; help: string } {
  const { period, load } = TASKS[name];
  return { value: "MS", help: `${name}'s CPU time in every ${period} ms (${load})` };
}

const declaration = {
  name: "pathfinder",
  summary: "Flies Mars Pathfinder into its priority inversion, then again with the fix.",
  options: {
    protocol: { value: "NAME", help: "fly once, with none, inherit or ceiling" },
    live: { help: "play it slowly enough to watch" },
    cycles: { value: "N", help: `the mission's length in ${CYCLE} ms bus cycles (${USUAL_CYCLES})` },
    "bc-sched": loadOption("bc_sched"),
    "bc-dist": loadOption("bc_dist"),
    comms: loadOption("comms"),
    camera: loadOption("camera"),
    "asi-met": loadOption("asi_met"),
  },
  notes:
    "With --protocol, the status is 1 if there was a reset.\n" +
    "Try: pathfinder --protocol none --comms 50. How low must it go?",
} as const;

function load(name: TaskName, text: string | undefined): number {
  if (text === undefined) return TASKS[name].load;
  return parseNumber(text, `--${name.replace("_", "-")}`, 0, HEAVIEST_LOAD);
}

function beFlightSoftware(plan: string): void {
  try {
    fly(JSON.parse(plan));
  } catch (error) {
    if (!(error instanceof SysError && error.code === "EBUSY")) throw error;
    write(
      STDERR,
      `pathfinder: the machine has one watchdog, and ${error.reason}. Try again when it has ended.\n`,
    );
    exit(STATUS_USAGE);
  }
}

function beSupervisor(): never {
  return main(declaration, ({ options }) => {
    const protocol = PROTOCOLS.find((name) => name === options.protocol);
    if (protocol === undefined && options.protocol !== undefined)
      throw new UsageError(`--protocol must be none, inherit or ceiling, not "${options.protocol}"`);
    const workload: Workload = {
      cycles: parseWhole(options.cycles ?? String(USUAL_CYCLES), "--cycles", 1, MOST_CYCLES),
      loads: {
        bc_sched: load("bc_sched", options["bc-sched"]),
        bc_dist: load("bc_dist", options["bc-dist"]),
        comms: load("comms", options.comms),
        camera: load("camera", options.camera),
        asi_met: load("asi_met", options["asi-met"]),
      },
      seed: Math.floor(Math.random() * 2 ** 31),
    };
    const screen = terminal(STDOUT);
    const width = Math.max(screen?.columns ?? USUAL_WIDTH, NARROWEST);
    const page = { width, colour: screen?.colour ?? false, live: options.live ?? false };
    if (protocol !== undefined) return tellMission(workload, protocol, page).resets > 0 ? 1 : 0;
    tellStory(workload, page);
    return 0;
  });
}

if (argv.length === 2 && argv[0] === AS_FLIGHT_SOFTWARE) beFlightSoftware(argv[1]);
else beSupervisor();
