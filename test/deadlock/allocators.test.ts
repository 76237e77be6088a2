// The allocators, as threads use them.
import { expect, test } from "vitest";
import { check } from "../check/checking.ts";
import { prints } from "../kernel/programs.ts";

const LIBRARY = `import { Banker, ClaimGraph, ResourcePool } from "sojourn";
  const say = (action) => { try { action(); print("ok"); } catch (error) { print(error.message); } };`;

prints(
  "misuse is refused with its cause, and changes nothing",
  `${LIBRARY} const banker = new Banker([4, 2]); const ann = banker.open("ann", [3, 1]); ann.request([2, 0]);
  say(() => banker.open("bob", [5, 0])); say(() => ann.request([2, 0])); say(() => ann.release([0, 1]));
  say(() => ann.request([1])); say(() => new ClaimGraph(["disk"]).open("cy", "tape"));
  print(banker.state().available.join()); ann.close(); say(() => ann.request([1, 0]));`,
  [
    "EINVAL: bob claims (5, 0), above the total of (4, 2)",
    "EINVAL: ann holds (2, 0) and asks for (2, 0), above its claim of (3, 1)",
    "EPERM: ann releases (0, 1), but holds (2, 0)",
    "EINVAL: an amount must list a whole number for each type of resource, as in [4, 2]",
    'EINVAL: there is no resource "tape", only disk',
    "2,2",
    "EINVAL: ann has been closed",
  ].join("|"),
  { cores: [1] },
);

prints(
  "a free resource is withheld until granting it is safe",
  `${LIBRARY} const banker = new Banker([2]); const [ann, bob] = ["ann", "bob"].map((name) => banker.open(name, [2]));
  ann.request([1]); print(bob.tryRequest([1])); spawn(() => (bob.request([1]), print("granted"))); sleep(5);
  print(code(() => bob.request([1]))); ann.release([1]);`,
  "false|EBUSY|granted",
);

prints(
  "the pool names the deadlocked but not a bystander, and closing a victim frees the rest",
  `${LIBRARY} const pool = new ResourcePool([2]); const clients = ["ann", "bob", "cy"].map((name) => pool.open(name));
  clients[0].request([1]); clients[1].request([1]);
  const threads = clients.map((client) => spawn(() => code(() => (client.request([1]), client.close()))));
  sleep(5); print(pool.deadlocked().join()); clients[1].close();
  print(threads.map((thread) => thread.join()).join(), pool.deadlocked().length);`,
  "ann,bob|ok,ECANCELED,ok 0",
);

test.each([
  ["Banker", "ok"],
  ["ResourcePool", "deadlock"],
])("under every schedule, with two types of resource, %s gives %s", (kind, verdict) => {
  const body = `${LIBRARY} const allocator = new ${kind}([2, 1]);
    for (const [first, second] of [[[2, 0], [0, 1]], [[0, 1], [1, 0]]]) spawn(() => {
      const client = allocator.open("client", [2, 1]); client.request(first); client.request(second); client.close();
    });`;
  expect(check(body).verdict).toBe(verdict);
});
