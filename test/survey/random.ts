/** Every data value holds this or a digit, so that a leak shows. */
export const MARK = 'qzx';

/** Data that depends on the seed alone. */
export function randomFrom(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const oneOf = <T>(options: T[]) => options[below(options.length)]!;
  return {
    below,
    oneOf,
    word: () => MARK + Array.from({ length: 5 }, () => 'abcdefghij'[below(10)]).join(''),
    /** A list whose length is one of the counts. */
    some: <T>(counts: number[], make: (index: number) => T) =>
      Array.from({ length: oneOf(counts) }, (_, index) => make(index)),
  };
}

export type Random = ReturnType<typeof randomFrom>;
