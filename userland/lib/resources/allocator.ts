// A monitor that hands out resources, and blocks a thread until its request may be granted. The kinds of
// allocator differ only in what they object to when the resources are there.

import { withLock } from "../locks/lock.ts";
import { checkOptions } from "../options.ts";
import { Cond, Mutex } from "../sync.ts";
import { SysError } from "../syscall.ts";
import type { DetectionState, SafetyState } from "./reduction.ts";
import { fitsIn, formatVector, isVector, isZero, minus, plus, type Vector } from "./vectors.ts";

export interface AllocatorOptions {
  /** Names its mutex and its condition variable in reports. */
  name?: string;
  /** Is told of each grant, wait and release, in their true order. It must not call the allocator. */
  log?: (line: string) => void;
}

/** One thread's dealings with an allocator. After `close`, any other call gives EINVAL. */
export interface ResourceClient<Amount = Vector> {
  readonly name: string;
  /** Blocks until all of `amount` is granted. EINVAL if the client would then hold more than its claim. */
  request(amount: Amount): void;
  /** Like `request`, but false where that would block. */
  tryRequest(amount: Amount): boolean;
  /** EPERM for more than the client holds. */
  release(amount: Amount): void;
  /** Gives back all that it holds, and its claim. Any thread may call it: a waiting `request` gets ECANCELED. */
  close(): void;
}

interface Account {
  readonly name: string;
  readonly claim: Vector;
  held: Vector;
  /** Zero unless it is waiting. */
  awaited: Vector;
}

/** One moment's tables, with a row for each open client. */
export interface AllocatorState extends SafetyState, DetectionState {
  readonly names: readonly string[];
}

export abstract class Allocator<Amount> {
  readonly #total: Vector;
  readonly #none: Vector;
  readonly #log: AllocatorOptions["log"];
  /** Guards `#available`, `#accounts` and every account. */
  readonly #mutex: Mutex;
  readonly #released: Cond;
  readonly #accounts: Account[] = [];
  #available: Vector;

  constructor(total: Vector, options: AllocatorOptions = {}) {
    const { name = "resources", log } = checkOptions("an allocator", options, { name: 0, log: 0 });
    if (!isVector(total, total?.length) || total.length === 0)
      throw new SysError(
        "EINVAL",
        "the total must list a whole number for each type of resource, as in [10, 5]",
      );
    this.#total = [...total];
    this.#available = this.#total;
    this.#none = total.map(() => 0);
    this.#log = log;
    this.#mutex = new Mutex({ name });
    this.#released = new Cond({ name: `${name} released` });
  }

  /** Why a request that is within its claim, and could be met, must wait all the same. Null to grant it. */
  protected abstract objection(state: AllocatorState, process: number, request: Vector): string | null;

  /** A copy of what the caller gave, as counts. EINVAL if it is no amount. */
  protected toVector(amount: Amount): Vector {
    if (isVector(amount, this.#total.length)) return [...amount];
    const example = `[${this.#total.join(", ")}]`;
    throw new SysError(
      "EINVAL",
      `an amount must list a whole number for each type of resource, as in ${example}`,
    );
  }

  protected describe(amount: Vector): string {
    return formatVector(amount);
  }

  state(): AllocatorState {
    return withLock(this.#mutex, () => this.#state());
  }

  /** Admits a client that will never hold more than `claim` at once. */
  protected admit(name: string, claim: Vector = this.#total): ResourceClient<Amount> {
    if (typeof name !== "string")
      throw new SysError("EINVAL", "the first argument must be the client's name");
    if (!fitsIn(claim, this.#total)) {
      const total = this.describe(this.#total);
      throw new SysError("EINVAL", `${name} claims ${this.describe(claim)}, above the total of ${total}`);
    }
    const account: Account = { name, claim, held: this.#none, awaited: this.#none };
    withLock(this.#mutex, () => this.#accounts.push(account));
    const use = <Result>(amount: Amount, action: (counts: Vector) => Result): Result => {
      const counts = this.toVector(amount);
      return withLock(this.#mutex, () => {
        if (!this.#accounts.includes(account)) throw new SysError("EINVAL", `${name} has been closed`);
        return action(counts);
      });
    };
    return {
      name,
      request: (amount): void => void use(amount, (counts) => this.#request(account, counts, true)),
      tryRequest: (amount): boolean => use(amount, (counts) => this.#request(account, counts, false)),
      release: (amount): void => use(amount, (counts) => this.#release(account, counts)),
      close: (): void => withLock(this.#mutex, () => this.#close(account)),
    };
  }

  // The methods from here on need the mutex.

  #state(): AllocatorState {
    const accounts = this.#accounts;
    return {
      names: accounts.map(({ name }) => name),
      available: [...this.#available],
      allocation: accounts.map(({ held }) => [...held]),
      need: accounts.map(({ claim, held }) => minus(claim, held)),
      request: accounts.map(({ awaited }) => [...awaited]),
    };
  }

  #obstacle(account: Account, amount: Vector): string | null {
    if (!fitsIn(amount, this.#available)) return `not available, with ${this.describe(this.#available)} free`;
    return this.objection(this.#state(), this.#accounts.indexOf(account), amount);
  }

  #request(account: Account, amount: Vector, mayWait: boolean): boolean {
    const { name, held, claim } = account;
    if (!isZero(account.awaited))
      throw new SysError("EBUSY", `${name} is already waiting, in another thread`);
    if (!fitsIn(plus(held, amount), claim)) {
      const wish = `${name} holds ${this.describe(held)} and asks for ${this.describe(amount)}`;
      throw new SysError("EINVAL", `${wish}, above its claim of ${this.describe(claim)}`);
    }
    const obstacle = this.#obstacle(account, amount);
    if (obstacle !== null) {
      if (!mayWait) return false;
      this.#log?.(`${name} waits for ${this.describe(amount)}: ${obstacle}`);
      this.#await(account, amount);
    }
    this.#available = minus(this.#available, amount);
    account.held = plus(account.held, amount);
    this.#report(account, "gets", amount);
    return true;
  }

  #await(account: Account, amount: Vector): void {
    account.awaited = amount;
    do {
      this.#released.wait(this.#mutex);
      if (!this.#accounts.includes(account))
        throw new SysError("ECANCELED", `${account.name} was closed while it waited`);
    } while (this.#obstacle(account, amount) !== null);
    account.awaited = this.#none;
  }

  #release(account: Account, amount: Vector): void {
    if (!fitsIn(amount, account.held)) {
      const wish = `${account.name} releases ${this.describe(amount)}`;
      throw new SysError("EPERM", `${wish}, but holds ${this.describe(account.held)}`);
    }
    account.held = minus(account.held, amount);
    this.#available = plus(this.#available, amount);
    if (!isZero(amount)) this.#report(account, "releases", amount);
    // A covering condition: only each waiter's own test can tell whether this helps it.
    this.#released.broadcast();
  }

  #close(account: Account): void {
    if (!this.#accounts.includes(account)) return;
    this.#accounts.splice(this.#accounts.indexOf(account), 1);
    this.#release(account, account.held);
  }

  #report({ name }: Account, verb: string, amount: Vector): void {
    this.#log?.(`${name} ${verb} ${this.describe(amount)}, leaving ${this.describe(this.#available)} free`);
  }
}
