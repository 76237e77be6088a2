// What a program probably meant. Advice is no part of an error, so a program that catches one sees what it would on
// Node. It is shown only under an error that ends a thread.
import { nearest } from "../../base/text/spelling.ts";
import { guestView, ownKeys, prototypeOf } from "./properties.ts";
import { Closure, isObject, type SourceFile, type Value } from "./values.ts";

/** What textbooks and other languages call one method. A type has at most one name of each line. */
const SYNONYMS = [
  "post signal notify release up V",
  "wait acquire await down P",
  "broadcast notifyAll signalAll",
  "lock acquire",
  "unlock release",
  "tryLock tryWait tryAcquire",
  "push append add put enqueue",
  "includes has contains",
  "delete remove",
].map((line) => line.split(" "));

/** An error whose cause can be guessed. `file` is the one that made the mistake. */
export class Mistake extends Error {
  constructor(
    override readonly name: string,
    message: string,
    readonly advise: (file: SourceFile | undefined) => string | undefined,
  ) {
    super(message);
  }
}

function methodsOf(receiver: Value): string[] {
  const methods: string[] = [];
  for (let link: Value = Object(receiver); isObject(link); link = prototypeOf(link)) {
    // A list's own keys are its indices, of which there may be millions.
    if (Array.isArray(link) || ArrayBuffer.isView(link) || link instanceof String) continue;
    for (const key of ownKeys(link))
      if (typeof key === "string" && Closure.is(guestView(Object.getOwnPropertyDescriptor(link, key)?.value)))
        methods.push(key);
  }
  return methods;
}

/** Fails the call of `text`, which is not a function. `receiver` would have been its `this`. */
export function refuseCall(text: string, receiver: Value): never {
  throw new Mistake("TypeError", `${text} is not a function`, () => {
    const name = /\.(\w+)$/.exec(text)?.[1];
    if (name === undefined || receiver === undefined || name in Object(receiver)) return undefined;
    const methods = methodsOf(receiver);
    const synonyms = SYNONYMS.filter((names) => names.includes(name)).flat();
    const meant =
      synonyms.find((other) => methods.includes(other)) ?? (name.length > 2 ? nearest(name, methods) : null);
    return meant === null ? undefined : `Did you mean ${meant}()?`;
  });
}

export function undefinedName(_depth: number, name: string): never {
  throw new Mistake("ReferenceError", `${name} is not defined`, (file) => {
    const { specifier, names = [] } = file?.importable?.() ?? {};
    const meant = name.length > 3 || names.includes(name) ? nearest(name, names) : null;
    if (meant === null) return undefined;
    const line = `import { ${meant} } from "${specifier}";`;
    return meant === name ? `Add this at the top of the file: ${line}` : `Did you mean ${meant}? ${line}`;
  });
}
