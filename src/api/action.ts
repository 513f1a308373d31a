import { captureValues } from '../forms/input.js';
import type { FillOptions, PreparedRequest } from '../forms/prepare.js';
import type { JsonSchema } from '../forms/rules.js';
import { type FormSchema, formJsonSchema, formSchema } from '../forms/schema.js';
import type { Choice, Field, Form } from '../model/controls.js';
import type { CallOptions } from '../navigation/call-options.js';
import { afterStep } from '../navigation/failure.js';
import { loadChoices } from '../navigation/reading/choices.js';
import type { Session } from '../navigation/session.js';
import type { Snapshot } from '../navigation/snapshot.js';
import { fillForm, formContext } from '../navigation/writing/form.js';
import { warningsOfLoss } from '../navigation/writing/submit.js';
import { deepFreeze, withoutUndefined } from '../support/values.js';
import { checkChoices, checkFill } from './checks.js';
import type { ValuesAnd } from './kind.js';
import { runCall, runSync } from './run.js';

/**
 * A form: a Siren action or a HAL-FORMS template. `submit(name, values)` on its Resource sends it.
 *
 * @example
 * ```ts
 * for (const { name, type, required } of resource.action('create').fields) console.log(name, type, required);
 * ```
 */
export class Action<Values extends object = object> implements Form {
  readonly name: string;
  /** In upper case. */
  readonly method: string;
  /** The absolute URL, or a URI template as written. */
  readonly href: string;
  /** The media type of the body. Absent when the server named none and the fields travel in the query. */
  readonly type: string | undefined;
  readonly title: string | undefined;
  readonly classes: readonly string[];
  readonly fields: readonly Field[];
  /** Present if it takes any values, and not only its `fields`. */
  declare readonly isOpen?: boolean;
  readonly #session: Session;
  readonly #carrier: Snapshot;
  readonly #form: Form;

  /** @internal */
  constructor(session: Session, carrier: Snapshot, form: Form) {
    this.name = form.name;
    this.method = form.method;
    this.href = form.href;
    this.type = form.type;
    this.title = form.title;
    this.classes = Object.freeze(form.classes);
    this.fields = deepFreeze(form.fields.map(withoutUndefined));
    if (form.isOpen) this.isOpen = true;
    this.#session = session;
    this.#carrier = carrier;
    this.#form = form;
    Object.freeze(this);
  }

  /**
   * The zod schema that values are checked with.
   *
   * @example
   * ```ts
   * const { success } = resource.action('create').schema().safeParse({ title: 'Dune' });
   * ```
   */
  schema(): FormSchema {
    return formSchema(this.#form, formContext(this.#session, this.#carrier));
  }

  /**
   * The form as JSON Schema, with each field's type, choices and rules.
   *
   * @example
   * ```ts
   * console.log(JSON.stringify(resource.action('create').jsonSchema()));
   * ```
   */
  jsonSchema(): JsonSchema {
    return formJsonSchema(this.#form, formContext(this.#session, this.#carrier));
  }

  /**
   * Fills, checks and encodes the form, and gives the request without sending it.
   *
   * @example
   * ```ts
   * const { method, url, body } = resource.action('create').prepare({ title: 'Dune' });
   * ```
   * @throws `INVALID_FORM`, with the `faults`.
   */
  prepare(...[values, options = {}]: ValuesAnd<Values, FillOptions>): PreparedRequest {
    const [session, carrier] = [this.#session, this.#carrier];
    return runSync(session, afterStep(carrier.visit, { action: this.name }), () => {
      checkFill(options, '');
      const filled = fillForm(
        session,
        { carrier, form: this.#form },
        { values: captureValues(values, 'values'), options },
      );
      const { request } = filled;
      const warnings = [...request.warnings, ...warningsOfLoss({ carrier, form: this.#form }, filled)];
      return { ...request, headers: { accept: session.accept, ...request.headers }, warnings };
    });
  }

  /**
   * The values that a field offers, fetched if they are behind a link. `params` fills a templated link.
   *
   * @example
   * ```ts
   * const authors = await resource.action('create').choices('author');
   * ```
   * @throws `INVALID_FORM` if the form has no such field.
   */
  choices(field: string, options?: CallOptions & { params?: Record<string, unknown> }): Promise<Choice[]> {
    return runCall(this.#session, { options, check: checkChoices }, (call) =>
      loadChoices(call, { carrier: this.#carrier, form: this.#form }, { name: field, params: options?.params }),
    );
  }
}
