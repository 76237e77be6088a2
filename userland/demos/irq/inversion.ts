// Any handler outranks any thread. So a slow one delays the most urgent thread, until its work moves to a thread.
import { control, now, sleepUntil, work } from "sojourn";
import { milliseconds } from "../../../base/text/layout.ts";
import type { Drawing } from "../../../base/timeline/drawing.ts";
import { withRadio } from "../../common/devices.ts";
import { draw, legend, paragraph, perform } from "./scene.ts";

const PERIOD_MS = 4;
const JOB_MS = 0.5;
const JOBS = 7;
const PACKET_MS = 5;
const PACKETS = 2;
const RATE = 90;
const URGENT = 63;
const LOWLY = 10;

/** `worst` is the latest that a job started. */
function play(polling: boolean): { drawing: Drawing; worst: number } {
  return withRadio({ polling, priority: LOWLY, rate: RATE, workUs: 1000 * PACKET_MS }, (radio) => {
    let worst = 0;
    const steer = (start: number): void => {
      control(radio, { packets: PACKETS });
      for (let job = 1; job <= JOBS; job++) {
        sleepUntil(start + job * PERIOD_MS);
        worst = Math.max(worst, now() - start - job * PERIOD_MS);
        work(JOB_MS);
      }
    };
    const scene = perform([{ name: "steering", priority: URGENT, body: steer }]);
    return { drawing: draw(scene, (JOBS + 0.25) * PERIOD_MS), worst };
  });
}

export function inversion(): string[][] {
  const [handler, thread] = [play(false), play(true)];
  return [
    paragraph(
      `The steering thread has the highest priority, and is due every ${PERIOD_MS} ms. The radio matters least, and each of its packets takes ${PACKET_MS} ms of the same core.`,
    ),
    [
      ...paragraph(`In the handler: steering starts up to ${milliseconds(handler.worst)} late.`),
      ...handler.drawing.lines(),
    ],
    [
      ...paragraph(
        `In a kernel thread of priority ${LOWLY}: steering starts up to ${milliseconds(thread.worst)} late.`,
      ),
      ...thread.drawing.lines(),
    ],
    legend([handler.drawing, thread.drawing]),
  ];
}
