// The trace port, through which timelines, the debugger and the checker learn what this kernel does.
import { type TraceEvent, writeTrace } from "sojourn:hardware";

export const trace: (event: TraceEvent) => void = writeTrace;
