import { type Convention, Field, Required } from 'express-editorfor';

export class Visit {
  @Required() person = '';
  @Field() reference = '';
}

/**
 * Given to `createForms({ conventions })`. Metadata is shared by all requests, so it holds a function.
 * The controller loads the tenant's labels from the database into `response.locals`.
 */
export const tenantLabels: Convention = (field) => {
  if (field.containerType !== Visit) return;
  const usual = String(field.displayName);
  field.displayName = (_model, { request }) => request?.res?.locals.labels?.get(field.name) ?? usual;
};
