// The nodes of a singly linked list, and the walks along them. Nothing here takes a lock.

export class ListNode<Key> {
  next: ListNode<Key> | null = null;

  constructor(readonly key: Key) {}
}

export function leadsTo<Key>(first: ListNode<Key> | null, key: Key): boolean {
  for (let node = first; node !== null; node = node.next) if (node.key === key) return true;
  return false;
}

export function keysFrom<Key>(first: ListNode<Key> | null): Key[] {
  const keys: Key[] = [];
  for (let node = first; node !== null; node = node.next) keys.push(node.key);
  return keys;
}
