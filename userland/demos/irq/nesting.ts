// Three lines are raised close together: the radio's, whose handler is slow, the disk's, and the alarm's.
import { close, configureInterrupt, control, read, sleepUntil, work } from "sojourn";
import { milliseconds } from "../../../base/text/layout.ts";
import { findLine, openDevice, withRadio } from "../../common/devices.ts";
import { draw, legend, paragraph, perform, type Scene } from "./scene.ts";

const HANDLER_MS = 5;
const ALARM_AT = 4;
const UNMASK_AT = 8;
const LENGTH_MS = 10;
/** Half a turn after block 0, which is 2 ms. */
const BLOCK = 8;
const NAMES = ["radio", "disk", "alarm"];

function play(radio: number): Scene {
  const disk = openDevice("disk");
  const { line, masked } = findLine("disk");
  // This puts the arm on the first track, and the start of the scene at a known angle of the disk.
  configureInterrupt(Number(line), { masked: false });
  read(disk);
  const readBlock = (): void => {
    configureInterrupt(Number(line), { masked: true });
    control(disk, { block: BLOCK });
    read(disk);
  };
  const unmask = (start: number): void => {
    control(radio, { packets: 1 });
    sleepUntil(start + ALARM_AT);
    sleepUntil(start + UNMASK_AT);
    configureInterrupt(Number(line), { masked: false });
  };
  const scene = perform([
    { name: "reader", priority: 45, body: readBlock },
    { name: "sleeper", priority: 50, body: unmask },
    { name: "worker", priority: 10, body: () => work(LENGTH_MS - HANDLER_MS - 1) },
  ]);
  configureInterrupt(Number(line), { masked: masked === "yes" });
  close(disk);
  return scene;
}

/** A line for each event, indented by the depth of the nesting. */
function narrate({ start, events }: Scene): string[] {
  const inProgress: { name: string; core: number }[] = [];
  const raisedAt = new Map<string, number>();
  const lines: string[] = [];
  for (const event of events) {
    if (!("line" in event) || !NAMES.includes(event.name)) continue;
    const { kind, name, core, time } = event;
    const index = inProgress.findIndex((handler) => handler.name === name && handler.core === core);
    if (kind === "ended" && index >= 0) inProgress.splice(index, 1);
    const outer = inProgress.filter((handler) => handler.core === core);
    let text = `${name}'s handler ends`;
    if (kind === "raised") {
      raisedAt.set(name, time);
      text = `${name} is raised`;
    } else if (kind === "entered") {
      const waited = time - (raisedAt.get(name) ?? time);
      const inside = outer.length > 0 ? ` inside ${outer[outer.length - 1].name}'s` : "";
      text = `${name}'s handler starts${inside}${waited >= 0.1 ? `, after a wait of ${milliseconds(waited)}` : ""}`;
      inProgress.push({ name, core });
    }
    lines.push(
      `${(time - start).toFixed(3).padStart(7)} ms  core ${core}  ${"| ".repeat(outer.length)}${text}`,
    );
  }
  return lines;
}

export function nesting(): string[][] {
  const scene = withRadio({ workUs: 1000 * HANDLER_MS }, play);
  const drawing = draw(scene, LENGTH_MS);
  const priorities = NAMES.map((name) => `${name} ${findLine(name).priority}`).join(", ");
  return [
    paragraph(
      `The radio's handler takes ${HANDLER_MS} ms. The sleeper's alarm is due at ${ALARM_AT} ms, and the disk's line is masked until ${UNMASK_AT} ms. The lines' priorities are: ${priorities}.`,
    ),
    narrate(scene),
    drawing.lines(),
    legend([drawing]),
  ];
}
