/** Stands for a value that is a secret by where it was found, which its own name does not tell. */
export class Concealed {
  readonly #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
  }

  get value(): unknown {
    return this.#value;
  }

  /** Unlike `instanceof`, this runs no trap. */
  static is(value: object): value is Concealed {
    return #value in value;
  }
}
