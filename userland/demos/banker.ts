// The banker's algorithm. Each process says beforehand the most that it will ever hold. A state is safe if there
// is an order in which all could get that much and finish, and a request waits unless it leaves a safe state.
// Here 12 tape drives are safe by P1, P0, P2, until P2 asks for one more. It is free, but it must not be given.
import { Banker, print, ResourcePool, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";
import { doHomeworkIfAsked, HOMEWORK_HELP } from "./banker/homework.ts";

doHomeworkIfAsked();
const { variant } = chooseVariant({
  name: "banker",
  summary: "12 tape drives, with claims of 10, 4 and 9, of which 5, 2 and 2 are held.",
  variants: {
    greedy: "grant whatever is free",
    safe: "grant only what leaves a safe state",
  },
  notes: HOMEWORK_HELP,
});

const PROCESSES = [
  { name: "P0", claim: 10, holding: 5, startsAt: 1, requests: [5] },
  { name: "P1", claim: 4, holding: 2, startsAt: 3, requests: [2] },
  { name: "P2", claim: 9, holding: 2, startsAt: 0, requests: [1, 6] },
];

const options = { name: "drives", log: print };
const drives = variant === "safe" ? new Banker([12], options) : new ResourcePool([12], options);
const clients = PROCESSES.map(({ name, claim }) => drives.open(name, [claim]));
for (const [index, { holding }] of PROCESSES.entries()) clients[index].request([holding]);

for (const [index, { name, startsAt, requests }] of PROCESSES.entries()) {
  const client = clients[index];
  const run = (): void => {
    work(startsAt);
    for (const count of requests) {
      client.request([count]);
      work(2);
    }
    client.close();
  };
  spawn(run, { name });
}
