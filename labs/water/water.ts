// Groups atoms into molecules of two hydrogens and one oxygen. handout.md has the rules.

export class Vessel {
  hydrogen(bond: () => void): void {
    // TODO: as it is, an atom waits for nobody.
    bond();
  }

  oxygen(bond: () => void): void {
    // TODO
    bond();
  }
}
