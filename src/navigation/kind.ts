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

/** The rels of a kind. */
export type RelOf<K extends Kind> = keyof K['rels'] & string;

/** The action names of a kind. */
export type ActionOf<K extends Kind> = keyof K['actions'] & string;

/** The kind that a rel leads to. */
export type TargetOf<K extends Kind, Rel extends RelOf<K>> =
  NonNullable<K['rels'][Rel]> extends infer T extends Kind ? T : AnyKind;

/** The values that an action takes. */
export type ValuesOf<K extends Kind, Name extends ActionOf<K>> = K['actions'][Name] extends {
  values: infer V extends object;
}
  ? V
  : object;

/** The kind that an action gives. */
export type ResultOf<K extends Kind, Name extends ActionOf<K>> = K['actions'][Name] extends {
  result: infer R extends Kind;
}
  ? R
  : AnyKind;

/** `values` may be left out only when no field is required. */
export type ValuesAnd<V, Options> =
  Record<never, never> extends V ? [values?: V, options?: Options] : [values: V, options?: Options];
