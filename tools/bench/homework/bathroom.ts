// The unisex bathroom, as a monitor: one sex at a time, and at most three people.
// Arguments: right or wrong, people of each sex (4). Wrong: `if` for `while`.
import { argv, assert, Cond, Mutex, print, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const EACH = Number(argv[1] ?? 4);
type Sex = "men" | "women";

class Bathroom {
  private readonly mutex = new Mutex();
  private readonly changed = new Cond();
  private readonly inside = { men: 0, women: 0 };

  enter(sex: Sex): void {
    const other = sex === "men" ? "women" : "men";
    this.mutex.lock();
    while (this.inside[other] > 0 || this.inside[sex] === 3) {
      this.changed.wait(this.mutex);
      if (isWrong) break;
    }
    this.inside[sex]++;
    assert(this.inside[other] === 0 && this.inside[sex] <= 3, "the bathroom's rule is broken");
    this.mutex.unlock();
  }

  leave(sex: Sex): void {
    this.mutex.lock();
    this.inside[sex]--;
    this.changed.broadcast();
    this.mutex.unlock();
  }
}

const bathroom = new Bathroom();
function visit(sex: Sex, id: number): void {
  bathroom.enter(sex);
  print(sex, id, "is inside");
  bathroom.leave(sex);
}

const people = [];
for (let id = 0; id < EACH; id++)
  people.push(
    spawn(() => visit("men", id)),
    spawn(() => visit("women", id)),
  );
for (const person of people) person.join();
