import { AutoComplete, createForms, Field, Remote } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { countries, dom, editor, make } from '../support/html.js';
import { editApp, post } from '../support/http.js';
import { startServer } from '../support/process.js';

const times = <Item>(count: number, each: (at: number) => Item) => Array.from({ length: count }, (_, at) => each(at));

const SERVER = `
import express from 'express';
import { Choices, Controller, createForms, defineModel, Field, Get, json, Post, Remote, Required } from 'express-editorfor';
class Kid { a = ''; b = ''; c = ''; d = ''; e = ''; f = ''; g = ''; h = ''; i = ''; }
defineModel(Kid, Object.fromEntries(Object.keys(new Kid()).map((name) => [name, Required()])));
class Parent { kids = []; }
defineModel(Parent, { kids: Field([() => Kid]) });
class Wide { x = ''; }
defineModel(Wide, { x: [Required(), Choices(Array.from({ length: 2000 }, (_, at) => 'Łódź ' + at))] });
class Family { ps = []; wide = []; name = 'a'; }
defineModel(Family, { ps: Field([() => Parent]), wide: Field([() => Wide]), name: Remote('slow') });
class Site {
  show() { return new Family(); }
  async save({ bind }) { const form = await bind(new Family()); return form.isValid ? json('saved') : form; }
}
Get()(Site.prototype, 'show'); Post()(Site.prototype, 'save'); Controller('/')(Site);
const slow = () => new Promise((resolve) => setTimeout(resolve, 1500, true));
const server = express().use(createForms({ cache: true, checks: { slow } }).router(new Site()))
  .listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/'));
`;

describe('with a heap of 256 MB', () => {
  let server: Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => {
    server = await startServer(['--max-old-space-size=256', `${folderWith({ 'server.js': SERVER })}/server.js`]);
  });
  afterAll(() => server.stop());

  const kids = (count: number) => times(count, (at) => `ps[${at % 10}].kids.index=${at}`).join('&');
  const deep = times(50_000, (at) => `${at}${'.a'.repeat(15)}=1`).join('&');

  test.each([
    ['20,000 empty rows, and a bad token', kids(19_990), false, 413, 'limit: fields'],
    ['as many empty rows as may be', kids(5900), true, 413, 'limit: pageLength'],
    ['as many as can be shown', kids(3500), true, 422, 'And 31,400 more'],
    ['rows with long selects', times(2000, (at) => `wide.index=${at}`).join('&'), false, 413, 'limit: pageLength'],
    ['deep names that are no fields', deep, true, 200, 'saved'],
  ])('five posts at once of %s are answered', async (_, body, hasToken, status, text) => {
    const page = await fetch(server.url);
    const token = hasToken ? dom(await page.text()).value('_csrf') : 'a.b';
    const headers = {
      'Content-Type': 'application/x-www-form-urlencoded',
      Cookie: page.headers.getSetCookie()[0]!.split(';')[0]!,
    };
    const send = async () => {
      const response = await fetch(server.url, { method: 'POST', headers, body: `_csrf=${token}&${body}` });
      return [response.status, (await response.text()).includes(text)];
    };
    expect(await Promise.all(times(5, send))).toEqual(times(5, () => [status, true]));
  });
});

describe('rows with typed text for a lookup, and a remote check', () => {
  class Row {
    @AutoComplete('countries') country = '';
    @Remote('free') code = '';
  }
  class Sheet {
    @Field([() => Row]) rows: Row[] = [];
  }
  const body = times(2000, (at) => `rows[${at}].country.label=Spain+${at % 50}&rows[${at}].code=c${at % 40}`).join('&');

  function site(options = {}, wait = () => new Promise((resolve) => setTimeout(resolve, 1))) {
    const seen = { searches: 0, checks: 0, running: 0, most: 0 };
    const slowly = async (kind: 'searches' | 'checks', answer: any) => {
      seen[kind]++;
      seen.most = Math.max(seen.most, ++seen.running);
      await wait();
      seen.running--;
      return answer;
    };
    const lookups = { countries: { ...countries, search: () => slowly('searches', []) } };
    return {
      seen,
      ...editApp(() => new Sheet(), { lookups, checks: { free: () => slowly('checks', true) }, ...options }),
    };
  }

  test('ask nothing with a bad token, and come back as typed', async () => {
    const { agent, seen } = site();
    const { status, text } = await post(agent, '/edit', `_csrf=a.b&${body}`);
    expect([status, seen.searches, seen.checks, text.includes('value="Spain 49"')]).toEqual([403, 0, 0, true]);
    expect(text).not.toContain('aria-invalid');
  });

  test('ask equal questions once, and few at a time', async () => {
    const { agent, seen } = site({ csrf: false });
    await post(agent, '/edit', body);
    expect(seen).toEqual({ searches: 50, checks: 40, running: 0, most: 8 });
  });

  test('ask nothing past the limit on calls', async () => {
    const { agent, seen } = site({ csrf: false, limits: { calls: 49 } });
    expect([(await post(agent, '/edit', body)).status, seen.searches]).toEqual([413, 0]);
  });

  test('stop asking what hangs', async () => {
    const { agent, seen } = site({ csrf: false, timeout: 20 }, () => new Promise(() => {}));
    expect([(await post(agent, '/edit', body)).status, seen.searches, seen.checks]).toEqual([422, 8, 8]);
  });
});

describe('a long form', () => {
  class Row {
    @Field() description = 'Some text';
    @Field() quantity = 1;
    @Field() unitPrice = 1.5;
    @Field() deliverOn = new Date(0);
    @Field() isTaxed = true;
    @Field() isUrgent = true;
    @Field() isPacked = true;
    @AutoComplete('countries') origin = 'CH';
    @AutoComplete('countries') destination = 'ES';
    @Field() remark = '';
  }
  class Sheet {
    @Field([() => Row]) lines: Row[] = [];
  }
  const sheet = (count: number) => make(Sheet, { lines: times(count, () => new Row()) });

  test('of 2,000 rows of ten fields fits the default limits', async () => {
    const faults: unknown[] = [];
    const forms = createForms({ lookups: { countries }, cache: true, onError: (error) => faults.push(error) });
    const body = submit(await editor(sheet(2000), forms));
    const form = await forms.bind(sheet(2000), body);
    expect([form.isValid, form.changed, (await forms.bind(Sheet, body)).isValid, faults]).toEqual([true, [], true, []]);
  });

  test.each([
    ['rows', 5],
    ['values', 100],
    ['fieldBytes', 1000],
  ])('that passes limits.%s is reported when it is drawn', async (limit, most) => {
    const faults: any[] = [];
    const forms = createForms({
      lookups: { countries },
      limits: { [limit]: most },
      onError: (error) => faults.push(error),
    });
    await editor(sheet(1), forms);
    await editor(sheet(10), forms);
    expect(faults.map(({ message }) => message)).toEqual([expect.stringMatching(`cannot be sent.*limits.${limit}`)]);
  });
});
