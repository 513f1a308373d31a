/**
 * The type of one kind of resource: its data, where each rel leads, and what each action takes and gives.
 * `relway types` generates these, and `createClient<Api>(url)` checks a whole chain against them.
 */
export interface Kind {
  data: unknown;
  rels: object;
  actions: object;
}

/** A resource about which nothing is known: any rel, any action, any values. */
export interface AnyKind extends Kind {
  data: Record<string, unknown>;
  rels: Record<string, AnyKind>;
  actions: Record<string, { values: object; result: AnyKind }>;
}

// A rel may lead to several kinds. Their union offers what any of them does, as one kind does in any of its states.

/** The rels of a kind. */
export type RelOf<K extends Kind> = (K extends Kind ? keyof K['rels'] : never) & string;

/** The action names of a kind. */
export type ActionOf<K extends Kind> = (K extends Kind ? keyof K['actions'] : never) & string;

type Member<Members, Name> = Members extends unknown ? NonNullable<Members[Name & keyof Members]> : never;

/** The kind that a rel leads to. */
export type TargetOf<K extends Kind, Rel extends RelOf<K>> = Extract<Member<K['rels'], Rel>, Kind>;

/** The values that an action takes. */
export type ValuesOf<K extends Kind, Name extends ActionOf<K>> =
  Member<K['actions'], Name> extends { values: infer V extends object } ? V : object;

/** The kind that an action gives. */
export type ResultOf<K extends Kind, Name extends ActionOf<K>> = Extract<
  Member<Member<K['actions'], Name>, 'result'>,
  Kind
>;

/** `values` may be left out only when no field is required. */
export type ValuesAnd<V, Options> =
  Record<never, never> extends V ? [values?: V, options?: Options] : [values: V, options?: Options];

/** What `update` takes: new values by name, or a function that works them out from the current data. */
export type ChangesOf<K extends Kind> =
  | Readonly<Record<string, unknown>>
  | (Partial<K['data']> & object)
  | ((data: K['data']) => object | PromiseLike<object>);
