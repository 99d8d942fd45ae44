import { setTimeout as sleep } from 'node:timers/promises';
import { AutoComplete, createForms, defineDecorator, Field, Length, metadataOf, Required } from 'express-editorfor';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom, editor, forms } from '../support/html.js';
import { editApp } from '../support/http.js';

test('a template reads what a decorator of your own set, for each property apart', async () => {
  const Stars = (count: number) =>
    defineDecorator((field) => {
      field.templateHint = 'Stars';
      field.additionalValues.count = count;
    });
  class Review {
    @Stars(5) food = 1;
    @Stars(3) service = 1;
  }
  const views = folderWith({
    'EditorTemplates/Stars.eta': '<i><%= "*".repeat(field.metadata.additionalValues.count) %></i>',
  });
  expect(dom(await editor(new Review(), createForms({ views }))).texts('i')).toEqual(['*****', '***']);
  expect(metadataOf(Review, 'food').templateHint).toBe('Stars');
});

test('conventions reach all models or chosen ones, in their own instance alone', async () => {
  class Inner {
    @Field() text = '';
    @Field() count = 1;
  }
  class Outer {
    @Field() text = '';
    @Field() inner = new Inner();
  }
  const strict = createForms({
    conventions: [
      (field) => field.type === String && field.apply(Length({ max: 2 })),
      (field) => {
        if (field.containerType === Outer) field.isRequired = true;
      },
    ],
  });
  expect(Object.keys((await strict.bind(Outer, 'inner.text=abc')).errors)).toEqual(['text', 'inner.text']);
  expect((await forms.bind(Outer, 'inner.text=abc')).isValid).toBe(true);
  expect(metadataOf(Outer, 'text').isRequired).toBe(false);
});

test('labels per tenant do not leak between concurrent requests', async () => {
  class Visit {
    @Required() person = '';
    @AutoComplete('slow') country = 'CH';
  }
  let calls = 0;
  const { agent } = editApp(() => new Visit(), {
    cache: true,
    lookups: { slow: { ...countries, resolve: (values) => sleep(calls++ % 7).then(() => countries.resolve(values)) } },
    messages: { required: '{label} is needed' },
    conventions: [
      (field) => {
        field.displayName = (_, { request }) => `${request?.query.tenant} ${field.name}`;
      },
    ],
  });
  const tenants = Array.from({ length: 20 }, (_, at) => `tenant${at}`);
  const pages = await Promise.all(tenants.map((tenant) => agent.get(`/edit?tenant=${tenant}`)));
  expect(pages.map(({ text }) => [...new Set(text.match(/tenant\d+/g))].join())).toEqual(tenants);
});
