import { type FormSchema, formSchema } from '../forms/check.js';
import type { FillOptions, PreparedRequest } from '../forms/prepare.js';
import type { Choice, Field, Form } from '../model/controls.js';
import { deepFreeze, withoutUndefined } from '../support/values.js';
import { runSync } from './call.js';
import { type CallOptions, checkFill } from './call-options.js';
import { loadChoices } from './choices.js';
import { readValues } from './input.js';
import type { ValuesAnd } from './kind.js';
import type { Snapshot } from './snapshot.js';
import { prepare } from './submit.js';

/** A form: a Siren action or a HAL-FORMS template. `submit(name, values)` on its Resource sends it. */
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
  readonly #carrier: Snapshot;

  /** @internal */
  constructor(carrier: Snapshot, form: Form) {
    this.name = form.name;
    this.method = form.method;
    this.href = form.href;
    this.type = form.type;
    this.title = form.title;
    this.classes = Object.freeze(form.classes);
    this.fields = deepFreeze(form.fields.map(withoutUndefined));
    this.#carrier = carrier;
    Object.freeze(this);
  }

  /** The zod schema that values are checked with. */
  schema(): FormSchema {
    return formSchema(this.fields, this.#carrier.visit.session.matchRisky);
  }

  /** Fills, checks and encodes the form, and gives the request without sending it. */
  prepare(...[values, options = {}]: ValuesAnd<Values, FillOptions>): PreparedRequest {
    const { session, trail } = this.#carrier.visit;
    return runSync(session, [...trail, { action: this.name }], () => {
      checkFill(options, '');
      const { request } = prepare(this.#carrier, this, readValues(values), options);
      return { ...request, headers: { accept: session.accept, ...request.headers } };
    });
  }

  /** The values that a field offers, fetched if they are behind a link. `params` fills a templated link. */
  choices(field: string, options?: CallOptions & { params?: Record<string, unknown> }): Promise<Choice[]> {
    return loadChoices(this.#carrier, this, field, options);
  }
}
