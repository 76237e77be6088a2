// A recording as one HTML file, which opens in the same viewer as `sojourn web` has.

import { cleanEvents, printable } from "../view/events.ts";
import type { Recording } from "../view/recording.ts";
import { documentOf } from "./document.ts";

/** In characters. It is more than the page's terminal can scroll back through. */
const LONGEST_TEXT = 2 ** 20;
const LONGEST_ENDING = 1000;

export function htmlOf({ title, ending, text, events, cores, lostEvents, end, unit }: Recording): string {
  const shown: Recording = {
    title: printable(title),
    ending: printable(ending, LONGEST_ENDING),
    text: text.length > LONGEST_TEXT ? `(Earlier output is left out.)\n${text.slice(-LONGEST_TEXT)}` : text,
    events: cleanEvents(events),
    cores,
    lostEvents,
    end,
    unit,
  };
  return documentOf("saved", `Sojourn: ${shown.title}`, shown);
}
