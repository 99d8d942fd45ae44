import { readdirSync, readFileSync } from 'node:fs';
import {
  Choices,
  Compare,
  createForms,
  DataType,
  Display,
  DisplayIf,
  defineModel,
  Email,
  Field,
  Range,
  ReadOnlyIf,
  Remote,
  Required,
  RequiredIf,
  ShowIf,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { countries, dom, editor, make, single } from '../support/html.js';
import { anyInstance, anyRegion } from './models.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };
const options = { lookups: { countries }, checks: { free: () => true } };

const kept = createForms({ ...options, cache: true });

const files = readdirSync(`${ROOT}views`, { recursive: true, encoding: 'utf8' }).filter((name) =>
  /^(EditorTemplates|DisplayTemplates|Parts).*\.eta$/.test(name),
);
const READS_USER = [
  '<%= locals.user %>',
  '<% // Who it is.\nlocals.user && (data.by = locals.user); %><%= data.by %>',
  '<%= field.label %><%= globalThis.user %>',
];
const requestOf = (user: string): any => ({ headers: {}, res: { locals: { user }, headersSent: true } });

test('a warm createForms gives the bytes that a fresh one gives, for any model, templates, user and locale', async () => {
  const anyViews = fc.dictionary(fc.constantFrom(...files), fc.constantFrom('', ...READS_USER), { maxKeys: 12 });
  const visit = fc.tuple(anyInstance, anyRegion, fc.constantFrom('ada', 'bo', ''));
  const property = fc.asyncProperty(anyViews, fc.array(visit, { minLength: 2, maxLength: 3 }), async (own, visits) => {
    const sources = Object.entries(own).map(([name, start]) => [
      name,
      start + readFileSync(`${ROOT}views/${name}`, 'utf8'),
    ]);
    const settings = {
      ...options,
      cache: true,
      secret: 'x'.repeat(32),
      views: folderWith(Object.fromEntries(sources)),
    };
    const warm = createForms(settings);
    for (const [stored] of visits)
      for (const [, region, user] of visits) {
        Object.assign(globalThis, { user });
        const spoilt = submit(await editor(stored, kept, region)).replace(/=[^&]*/g, (value, at) =>
          at % 3 === 0 ? '=%3C"x' : value,
        );
        const pagesOf = async (forms: typeof kept) => {
          const [form, record] = [await forms.bind(stored, spoilt, region), stored];
          const [edited, shown] = [
            await forms.html(form, requestOf(user), region),
            await forms.html(record, requestOf(user), region),
          ];
          return `${edited.editorForModel()}${shown.editorForModel()}${shown.displayForModel()}`;
        };
        expect(await pagesOf(warm)).toBe(await pagesOf(createForms(settings)));
      }
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 10 });
});

test.each(READS_USER.slice(0, 2))('the template %j shows each user their own', async (source) => {
  const own = createForms({ cache: true, views: folderWith({ 'EditorTemplates/String.eta': `[${source}]` }) });
  const Model = single('', Field());
  for (const user of ['ada', 'bo'])
    expect(String((await own.html(new Model(), requestOf(user))).editorFor('x'))).toContain(`[${user}]`);
});

test("Compare names the other field by each user's own label", async () => {
  class Model {
    @DisplayIf(
      () => true,
      (_: unknown, { request }: any) => `Code of ${request.res.locals.user}`,
    )
    code = '';
    @Compare('code') again = '';
  }
  for (const user of ['ada', 'bo'])
    expect(String((await kept.html(new Model(), requestOf(user))).editorFor('again'))).toContain(`Code of ${user}`);
});

test('nothing of one instance, request or row shows in the page of another', async () => {
  class Row {
    tenant = '';
    id = 0;
    @Field() on = false;
    @ReadOnlyIf('on')
    @Display({
      name: (row) => `Name ${row.tenant}`,
      description: (row) => `${row.id}`,
      prompt: (row) => `${row.tenant}`,
    })
    @Required({ message: '{label} is missing' })
    name = '';
    @ShowIf({ on: true, tenant: 'a' }) @Email() @Remote('free', { with: ['id', 'name'] }) email = '';
    @RequiredIf('name') @Compare('name') again = '';
    @DataType('Password') @Required() password = '';
    @Field(Date) @DataType('DateTime') @Range({ min: '2000-01-01T00:00Z' }) at?: Date;
  }
  class Sheet {
    @Field(() => Row) first?: Row;
    @Field([() => Row]) rows: Row[] = [];
  }
  const text = fc.constantFrom('', 'a', '<"é\0');
  const at = fc.constantFrom(undefined, new Date(1e12), new Date(0));
  const row = fc
    .record({ tenant: text, id: fc.nat(2), on: fc.boolean(), name: text, email: text, password: text, at })
    .map((values) => make(Row, values));
  const property = fc.asyncProperty(
    row,
    fc.array(row, { maxLength: 2 }),
    anyRegion,
    fc.constantFrom('', `p'"`),
    async (first, rows, region, prefix) => {
      const sheet = make(Sheet, { first, rows });
      const afresh = createForms(options);
      for (const subject of [sheet, await kept.bind(sheet, 'first.password=x&first.at=soon')])
        expect(await editor(subject, kept, { ...region, prefix })).toBe(
          await editor(subject, afresh, { ...region, prefix }),
        );
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
});

test.each([
  ['a global', '<%= globalThis.shown %>'],
  ['the model', '<%= model %>'],
  ['its text', '<%= field.text %>'],
  ['its container', '<% try { %><%= field.container.x %><% } catch {} %>'],
  ['a helper', '<%= html.valueFor() %>'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a template's code
  ['the markup of its control', '<%= `${html.textBoxFor()}`.match(/value="(.*?)"/)[1] %>'],
])('a template that depends on %s runs every time', async (_, source) => {
  const own = createForms({ cache: true, views: folderWith({ 'EditorTemplates/String.eta': `[${source}]` }) });
  const Model = single('', Field());
  for (const x of ['one', 'two']) {
    Object.assign(globalThis, { shown: x });
    expect(await editor(make(Model, { x }), own)).toContain(`[${x}]`);
  }
});

test('a select shows each instance its own choice, a value that is not listed, and ids that a template reads', async () => {
  const source = '<% for (const { id } of field.choices[0].items) { %>[<%= id.toUpperCase() %>]<% } %>';
  const own = createForms({ cache: true, views: folderWith({ 'EditorTemplates/Select.eta': source }) });
  const Model = single('', Choices(['a', 'b']));
  for (const x of ['a', 'b', 'gone', 'lost', '', 'a']) {
    expect(dom(await editor(make(Model, { x }), kept)).attributes('option[selected]', 'value')).toEqual(x ? [x] : []);
    expect(await editor(make(Model, { x }), own)).toContain('[X-CHOICE-0][X-CHOICE-1]');
  }
});

test('no two elements share an id, however the fields are named and nested', async () => {
  const name = fc.constantFrom('a', 'b', 'a_b', 'a-b', 'a_', 'a_0_', 'a_0__b', 'a_2', 'a_b_2', 'a___row0__');
  const { model } = fc.letrec<{ model: any }>((tie) => {
    const initial = fc.oneof(
      { maxDepth: 2 },
      fc.constant(''),
      tie('model'),
      tie('model').map((row) => [row, row]),
    );
    return {
      model: fc.dictionary(name, initial, { minKeys: 1, maxKeys: 3 }).map((values) => {
        class Model {}
        const typeOf = (value: any): any => (Array.isArray(value) ? [typeOf(value[0])] : value.constructor);
        const fields = Object.entries(values).map(([key, value]) => [key, Field(typeOf(value))]);
        return Object.assign(new (defineModel(Model, Object.fromEntries(fields)))(), values);
      }),
    };
  });
  const property = fc.asyncProperty(model, async (instance) => {
    const ids = (await editor(instance, kept)).match(/ id="[^"]+"/g) ?? [];
    expect(ids).toEqual([...new Set(ids)]);
  });
  await fc.assert(property, RUNS);
});
