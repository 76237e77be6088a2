// Building water. Each atom is a thread, and two of hydrogen must bond with one of oxygen before any atom of the
// next molecule does. Whoever completes a set lets its three atoms through. If the door then opens at once, a quick
// atom of the next set can overtake a slow one of this. So the door stays shut until all three have bonded.
import { assert, Mutex, print, Semaphore, sleep, spawnTeam, withLock } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, molecules } = chooseVariant({
  name: "water",
  summary: "Threads must bond in threes: two of hydrogen with one of oxygen.",
  variants: {
    "open-door": "new atoms may come in as soon as a set is let through",
    "shut-door": "they wait until that set has bonded",
  },
  options: { molecules: { help: "molecules to build", usual: 2, most: 20 } },
});

type Atom = "H" | "O";

/** Guards `waiting`. Not a mutex, since the atom that opens it need not be the one that shut it. */
const door = new Semaphore(1, { name: "door" });
const waiting = { H: 0, O: 0 };
const mayBond = { H: new Semaphore(0, { name: "mayBondH" }), O: new Semaphore(0, { name: "mayBondO" }) };
/** Guards `bonded`. */
const flask = new Mutex({ name: "flask" });
const bonded = { H: 0, O: 0 };

function comeIn(atom: Atom): void {
  door.wait();
  waiting[atom]++;
  const completesSet = waiting.H >= 2 && waiting.O >= 1;
  if (completesSet) {
    for (const member of ["H", "H", "O"] as const) {
      waiting[member]--;
      mayBond[member].post();
    }
  }
  if (!completesSet || variant === "open-door") door.post();
}

/** True for the third atom of a molecule. Needs the flask. */
function bond(atom: Atom): boolean {
  bonded[atom]++;
  assert(bonded.H <= 2 && bonded.O <= 1, `a molecule has ${bonded.H} of hydrogen and ${bonded.O} of oxygen`);
  if (bonded.H + bonded.O < 3) return false;
  print("H2O");
  bonded.H = bonded.O = 0;
  return true;
}

function react(atom: Atom): void {
  comeIn(atom);
  mayBond[atom].wait();
  if (atom === "H") sleep(5); // Stands for a preemption at the worst moment.
  const isThird = withLock(flask, () => bond(atom));
  if (isThird && variant === "shut-door") door.post();
}

spawnTeam("hydrogen", 2 * molecules, () => react("H"));
spawnTeam("oxygen", molecules, () => react("O"));
