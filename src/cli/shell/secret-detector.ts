import { isSecretField } from '../../explore/write/fields.js';
import type { Resource } from '../../index.js';
import { looksSecret } from '../../support/secrets.js';

const ASSIGNED_NAME = /([\p{L}\p{N}_.-]+)["'\]\s]*(?::|=(?![=>]))/gu;

/** Judges which typed lines must stay out of the history file. */
export class SecretDetector {
  readonly #redact: (text: string) => string;
  /** Fields that are passwords although their names, such as `pin`, do not say so. */
  readonly #fields = new Set<string>();
  readonly #seen = new WeakSet<Resource>();

  constructor(redact: (text: string) => string) {
    this.#redact = redact;
  }

  learn(resource: Resource): void {
    if (this.#seen.has(resource)) return;
    this.#seen.add(resource);
    for (const field of resource.actions.flatMap(({ fields }) => fields))
      if (isSecretField(field)) this.#fields.add(field.name);
  }

  mayHoldSecret(line: string): boolean {
    if (this.#redact(line) !== line || /\b(?:bearer|basic)[ (]|\beyJ[\w-]{8,}\.|:[^\s/]*@/i.test(line)) return true;
    if ([...this.#fields].some((name) => line.includes(`${name}=`))) return true;
    return [...line.matchAll(ASSIGNED_NAME)].some(([, name = '']) => looksSecret(name) || this.#fields.has(name));
  }
}
