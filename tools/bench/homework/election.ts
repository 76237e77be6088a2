// Chang and Roberts's election on a ring, by message passing. Each node passes on ids greater than its own.
// Arguments: right or wrong, nodes (6). Wrong: it passes on smaller ids too.
import { argv, assert, BoundedBuffer, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const NODES = Number(argv[1] ?? 6);
interface Message {
  kind: "candidate" | "elected";
  id: number;
}
const inboxes = Array.from({ length: NODES }, () => new BoundedBuffer<Message>(NODES + 1));

/** Returns the leader's id. */
function node(index: number): number {
  const myId = NODES - index;
  const next = inboxes[(index + 1) % NODES];
  next.put({ kind: "candidate", id: myId });
  for (;;) {
    const { kind, id } = inboxes[index].take() as Message;
    if (kind === "elected") {
      if (id !== myId) next.put({ kind, id });
      return id;
    }
    if (id === myId) next.put({ kind: "elected", id });
    else if (id > myId || isWrong) next.put({ kind, id });
  }
}

const nodes = Array.from({ length: NODES }, (_, index) => spawn(() => node(index), { name: `node${index}` }));
for (const thread of nodes) assert(thread.join() === NODES, "the wrong node was elected");
