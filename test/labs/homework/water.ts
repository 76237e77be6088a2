import { Semaphore } from "sojourn";

/** One oxygen at a time gathers two hydrogens, and stays until they have bonded. */
export class Vessel {
  private readonly oneOxygen = new Semaphore(1);
  private readonly hydrogenHasCome = new Semaphore(0);
  private readonly hydrogenMayBond = new Semaphore(0);
  private readonly hydrogenHasBonded = new Semaphore(0);

  hydrogen(bond: () => void): void {
    this.hydrogenHasCome.post();
    this.hydrogenMayBond.wait();
    bond();
    this.hydrogenHasBonded.post();
  }

  oxygen(bond: () => void): void {
    this.oneOxygen.wait();
    for (const _ of [1, 2]) this.hydrogenHasCome.wait();
    for (const _ of [1, 2]) this.hydrogenMayBond.post();
    bond();
    for (const _ of [1, 2]) this.hydrogenHasBonded.wait();
    this.oneOxygen.post();
  }
}
