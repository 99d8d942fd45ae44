import { DataType, Field } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';
import { dom } from '../support/html.js';
import { editApp, post } from '../support/http.js';

const seen: string[] = [];

class Delivery {
  @Field() weight = 1.125;
  @Field() count = 1;
  @DataType('DateTime') at = new Date('2027-05-07T12:00:00Z');

  validate({ locale, timeZone }: any) {
    seen.push(`${locale} ${timeZone}`);
    return [];
  }
}

const byQuery = { locale: ({ query }: any) => query.locale, timeZone: ({ query }: any) => query.zone };
const ELSEWHERE = '/edit?locale=de&zone=Asia/Tokyo';

test('a form is read as it was drawn, though the language and zone have changed since', async () => {
  const { agent, saved } = editApp(() => new Delivery(), byQuery);
  const page = (await agent.get('/edit')).text;
  expect((await post(agent, ELSEWHERE, submit(page))).body.changed).toEqual([]);
  await post(agent, ELSEWHERE, submit(page, { count: '1,200', at: '2027-05-07T09:00' }));
  expect(saved[1]).toMatchObject({ weight: 1.125, count: 1200, at: new Date('2027-05-07T09:00:00Z') });
  expect(seen.at(-1)).toBe('de Asia/Tokyo');
});

test.each([
  ['no region', '', byQuery],
  ['a region that does not exist', '_region=%22+Mars', byQuery],
  ['a region, where requests do not choose one', '_region=en+UTC', { locale: 'de', timeZone: 'Asia/Tokyo' }],
])("a post with %s is read in the request's", async (_, claim, options) => {
  const { agent, saved } = editApp(() => new Delivery(), { csrf: false, ...options });
  await post(agent, ELSEWHERE, `count=1,200&at=2027-05-07T09:00&${claim}`);
  expect(saved).toMatchObject([{ count: 1.2, at: new Date('2027-05-07T00:00:00Z') }]);
});

test('with one locale and zone for all, a form notes none', async () => {
  const { agent } = editApp(() => new Delivery(), { locale: 'de' });
  expect(dom((await agent.get('/edit')).text).attributes('[type=hidden]', 'name')).toEqual(['_csrf']);
});
