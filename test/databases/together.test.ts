import { AutoComplete, Choices, DataType, ReadOnlyIf } from 'express-editorfor';
import { checkStore } from 'express-editorfor/testing';
import { typeormStore } from 'express-editorfor/typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve } from '../support/databases.js';
import { dom } from '../support/html.js';

const name = { type: 'varchar', length: 40 };

/** Wraps a store so that something happens once, after a post is bound and before it is written. */
const meanwhile = (act: () => Promise<unknown>) => (store: any) => {
  let isDone = false;
  const update = async (...args: unknown[]) => {
    if (!isDone) await act();
    isDone = true;
    return store.update(...args);
  };
  return { ...store, update };
};

describe.each(DATABASES)('on %s', (kind) => {
  const start = async (options: any = {}, Pick: any = Choices) => {
    const Track = entity('Track', { name });
    const Step = entity('Step', { name, mix: { to: () => Mix, nullable: false, field: false } });
    const Mix: any = entity('Mix', {
      name: { ...name, field: ReadOnlyIf('isShut') },
      city: name,
      isShut: { type: 'boolean', default: false },
      pin: { ...name, nullable: true, field: DataType('Password') },
      tracks: { to: () => Track, kind: 'ManyToMany', join: true, field: Pick('track') },
      steps: { to: () => Step, kind: 'OneToMany', inverse: 'mix' },
    });
    const served = await serve(kind, [Track, Mix, Step], options);
    await served.sql(`INSERT INTO track (name) VALUES ${Array.from({ length: 12 }, (_, at) => `('Track ${at + 1}')`)}`);
    await served.sql(`INSERT INTO mix (name, city) VALUES ('Mix', 'Oslo')`);
    await served.sql('INSERT INTO mix_tracks_track VALUES (1, 1), (1, 2)');
    return served;
  };

  test.each([1, 5])('of two saves at once, on a pool of %d, none is lost', async (poolSize) => {
    const { page, post, sql } = await start({ connection: { poolSize } });
    const both = async (a: object, b: object) => {
      const html = await page('/mix/1/edit');
      return (await Promise.all([a, b].map((changes) => post('/mix/1/edit', html, changes)))).map(outcomeOf);
    };
    for (let round = 0; round < 12; round++) {
      expect(await both({ name: `n${round}` }, { city: `c${round}` })).toEqual([[303], [303]]);
      expect(await sql('SELECT name, city FROM mix')).toEqual([{ name: `n${round}`, city: `c${round}` }]);
      const outcomes = await both({ city: 'a' }, { city: 'b' });
      const [{ city }] = await sql('SELECT city FROM mix');
      const expected = [[303], [422, expect.stringContaining(`someone else changed this to “${city}”`)]];
      expect(outcomes).toEqual(city === 'a' ? expected : expected.reverse());
    }
  });

  test('ten people each add a track at once', async () => {
    const { page, post, column } = await start();
    const html = await page('/mix/1/edit');
    const saves = Array.from({ length: 10 }, (_, at) =>
      post('/mix/1/edit', html, { tracks: ['1', '2', String(at + 3)] }),
    );
    expect((await Promise.all(saves)).map(outcomeOf)).toEqual(Array(10).fill([303]));
    expect(await column('SELECT "trackId" FROM mix_tracks_track')).toHaveLength(12);
  });

  test('a list of records merges by member, though one that the page showed has been deleted', async () => {
    const { page, post, column, sql } = await start({}, AutoComplete);
    const html = await page('/mix/1/edit');
    await post('/mix/1/edit', html, { 'tracks.label': 'Track 3' });
    await sql('DELETE FROM mix_tracks_track WHERE "trackId" = 1');
    await sql('DELETE FROM track WHERE id = 1');
    expect(outcomeOf(await post('/mix/1/edit', html, { 'tracks.label': 'Track 4' }))).toEqual([303]);
    expect(await column('SELECT "trackId" FROM mix_tracks_track ORDER BY 1')).toEqual([2, 3, 4]);
  });

  test('a lock that is set between reading and writing holds', async () => {
    const served: any = await start({
      tables: { mix: { wrap: meanwhile(() => served.sql('UPDATE mix SET "isShut" = true')) } },
    });
    expect(outcomeOf(await served.save('/mix/1/edit', { name: 'New' }))).toEqual([
      422,
      expect.stringContaining('someone else locked this'),
    ]);
    expect(await served.column('SELECT name FROM mix')).toEqual(['Mix']);
  });

  test('a row that is added between reading and writing stays', async () => {
    const wrap = meanwhile(() => served.sql(`INSERT INTO step (name, "mixId") VALUES ('theirs', 1)`));
    const served: any = await start({ tables: { mix: { wrap } } });
    await served.save('/mix/1/edit', { 'steps[0].name': 'mine' }, 'steps.$add');
    expect(await served.column('SELECT name FROM step ORDER BY id')).toEqual(['theirs', 'mine']);
  });

  test('a row that something else changes all the time can still be saved', async () => {
    let count = 0;
    const wrap = (store: any) => ({
      ...store,
      update: (...args: unknown[]) =>
        served.sql(`UPDATE mix SET city = '${++count}'`).then(() => store.update(...args)),
    });
    const served: any = await start({ tables: { mix: { wrap } } });
    expect(outcomeOf(await served.save('/mix/1/edit', { name: 'New' }))).toEqual([303]);
    expect(await served.sql('SELECT name, city FROM mix')).toEqual([{ name: 'New', city: String(count) }]);
  });

  test.each(['while its form is open', 'between reading and writing'])(
    'a record that is deleted %s stays so, and the entries are shown',
    async (when) => {
      const remove = () => served.sql('DELETE FROM mix');
      const served: any = await start({
        tables: { mix: { wrap: when.startsWith('while') ? undefined : meanwhile(remove) } },
      });
      const html = (await served.post('/mix/1/edit', await served.page('/mix/1/edit'), {}, { button: 'steps.$add' }))
        .text;
      if (when.startsWith('while')) await remove();
      const { status, text } = await served.post('/mix/1/edit', html, {
        name: 'A <long> text',
        pin: 'hunter2',
        'steps[0].name': 'Step',
      });
      expect([status, dom(text).texts('[role=alert]'), await served.column('SELECT id FROM mix')]).toEqual([
        404,
        [expect.stringContaining('no longer exists')],
        [],
      ]);
      expect(dom(text).texts('label')).toEqual(['Name', 'City', 'Is shut', 'Tracks', 'Steps, Row 1, Name']);
      expect([text.includes('A &lt;long&gt; text'), text.includes('hunter2'), text.includes('Track 1')]).toEqual([
        true,
        false,
        false,
      ]);
    },
  );

  test('typeormStore keeps the contract of a store', async () => {
    const Region = entity('Region', { code: { ...name, primary: true }, name, size: 'int' });
    const Shop = entity('Shop', {
      name,
      since: { type: 'date', nullable: true },
      region: { to: () => Region, field: Choices('region') },
    });
    const { source, forms, sql, column } = await serve(kind, [Region, Shop]);
    const three = (make: (at: number) => any): any => [1, 2, 3].map(make);
    await checkStore(Region, typeormStore(source.getRepository(Region)), {
      forms,
      entries: three((at) => ({ code: `r${at}`, name: `Land ${at}`, size: at })),
    });
    await sql(`INSERT INTO region VALUES ('1', 'a', 1), ('2', 'b', 1), ('3', 'c', 1)`);
    await checkStore(Shop, typeormStore(source.getRepository(Shop)), {
      forms,
      entries: three((at) => ({ name: `Shop ${at}`, since: at < 3 ? '2027-01-01' : '', region: at })),
    });
    expect(await column('SELECT id FROM shop')).toEqual([]);
  });

  test("a refused save does not undo another's that runs beside it", async () => {
    const Tag = entity('Tag', { name: { ...name, unique: true } });
    const { page, post, column } = await serve(kind, [Tag]);
    await page('/tag/new');
    const pages = await Promise.all(Array.from({ length: 10 }, () => page('/tag/new')));
    const statuses = await Promise.all(
      [...'abababcdcd'].map(async (each, at) => (await post('/tag/new', pages[at] as string, { name: each })).status),
    );
    expect([statuses.filter((each) => each === 303).length, await column('SELECT name FROM tag ORDER BY 1')]).toEqual([
      4,
      [...'abcd'],
    ]);
  });
});
