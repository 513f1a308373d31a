/** Marks a GET that `prefetch` has sent before any walk asked for it. */
export class Guess {
  /** A fresh document links to the URL, so a success may be looked at before it is needed. */
  readonly isLinked: boolean;
  /** Resolves when a walk asks for the URL. It never settles for a guess that is dropped. */
  readonly needed: Promise<void>;
  isNeeded = false;
  /** It failed before it was needed. */
  hasFailed = false;
  #resolve: () => void = () => {};

  constructor({ isLinked }: { isLinked: boolean }) {
    this.isLinked = isLinked;
    this.needed = new Promise((resolve) => {
      this.#resolve = resolve;
    });
  }

  markNeeded(): void {
    this.isNeeded = true;
    this.#resolve();
  }
}
