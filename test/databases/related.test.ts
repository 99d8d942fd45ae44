import express from 'express';
import {
  AutoComplete,
  arrayStore,
  Choices,
  Controller,
  createForms,
  crud,
  Display,
  DisplayColumn,
  defineModel,
  Field,
  Key,
  listLookup,
  ReadOnly,
  ReadOnlyIf,
  Scaffold,
  ShowIf,
  Use,
  Wizard,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve } from '../support/databases.js';
import { dom } from '../support/html.js';
import { listen, send } from '../support/http.js';

const name = { type: 'varchar', length: 40 };
const optional = { ...name, nullable: true };
const isAdmin = (_: unknown, { request }: any) => request?.query.admin === '1';

const ARTISTS = [
  { id: 1, first: 'Zoe', last: 'Adams', country: 'NO', fee: 111 },
  { id: 2, first: 'Al', last: 'Young', country: null, fee: 222 },
];
const TAGS = ['rock', 'roots', 'jazz'].map((each, at) => ({ id: at + 1, name: each }));
const ALBUMS: [title: string, artist: number | null, tags: number[]][] = [
  ['One', 1, [1, 2]],
  ['Two', 2, [3]],
  ['Three', 1, []],
  ['Four', null, [1]],
];

const OPTIONS = {
  artist: { related: ['albums'] },
  album: {
    columns: ['title', 'artist', 'artist.country', 'artist.fee', 'tags.name'],
    search: ['title', 'artist', 'artist.fee', 'tags.name'],
    filters: ['artist', 'artist.country', 'artist.fee', 'tags'],
    csv: true,
  },
};

async function overDatabase(kind: string, tables: any) {
  const Artist: any = entity('Artist', {
    first: name,
    last: name,
    country: optional,
    fee: { type: 'int', field: ShowIf(isAdmin) },
    albums: { to: () => Album, kind: 'OneToMany', inverse: 'artist', field: false },
  });
  defineModel(Artist, {}, [DisplayColumn('first', 'last')]);
  const Tag = entity('Tag', { name });
  const Album = entity('Album', {
    title: name,
    artist: { to: () => Artist, inverse: 'albums', field: AutoComplete('artist') },
    tags: { to: () => Tag, kind: 'ManyToMany', join: true, field: Choices('tag') },
  });
  const site = await serve(kind, [Artist, Album, Tag], { tables, lookups: [Artist] });
  await site.source.getRepository<any>(Artist).save(structuredClone(ARTISTS));
  await site.source.getRepository<any>(Tag).save(structuredClone(TAGS));
  for (const [title, id, tags] of ALBUMS)
    await site.source
      .getRepository<any>(Album)
      .save({ title, artist: id && { id }, tags: tags.map((each) => ({ id: each })) });
  return site.agent;
}

async function overArrays(tables: any) {
  class Artist {}
  class Tag {}
  class Album {}
  const id = [Field(Number), Key()];
  const albums = [Field([() => Album]), Scaffold({ edit: false, display: false })];
  defineModel(
    Artist,
    {
      id,
      first: Field(String),
      last: Field(String),
      country: Field(String),
      fee: [Field(Number), ShowIf(isAdmin)],
      albums,
    } as any,
    [DisplayColumn('first', 'last')],
  );
  defineModel(Tag, { id, name: Field(String) } as any);
  defineModel(Album, {
    id,
    title: Field(String),
    artist: [Field(() => Artist), AutoComplete('artist')],
    tags: [Field([() => Tag]), Choices('tag')],
  } as any);
  const rows = {
    artist: structuredClone(ARTISTS),
    tag: structuredClone(TAGS),
    album: ALBUMS.map(([title, artist, tags], at) => ({
      id: at + 1,
      title,
      artist: ARTISTS[(artist ?? 0) - 1] ?? null,
      tags: tags.map((each) => TAGS[each - 1]),
    })),
  };
  const lookups = {
    artist: listLookup(ARTISTS.map((each) => ({ value: each.id, label: `${each.first} ${each.last}`, entity: each }))),
    tag: listLookup(TAGS.map((each) => ({ value: each.id, label: each.name, entity: each }))),
  };
  const controllers = Object.entries({ artist: Artist, album: Album, tag: Tag }).map(([path, Type]) => {
    const { guard = [], store: _, ...options } = tables[path] ?? {};
    @Controller(`/${path}`)
    @Use(...guard)
    class Records extends crud(Type, options) {}
    return new Records(arrayStore((rows as any)[path]));
  });
  return supertest.agent((await listen(express().use(createForms({ lookups }).router(...controllers)))).url);
}

describe.each([...DATABASES, 'arrays'])('on %s', (kind) => {
  async function start(more: any = {}) {
    const tables = {
      tag: more.tag,
      artist: { ...OPTIONS.artist, ...more.artist },
      album: { ...OPTIONS.album, ...more.album },
    };
    const agent = await (kind === 'arrays' ? overArrays(tables) : overDatabase(kind, tables));
    const text = async (url: string) => {
      const response = await agent.get(url);
      expect(response.status, response.text).toBe(200);
      return response.text;
    };
    const page = async (url: string) => dom(await text(url));
    const titles = async (url: string) => (await page(url)).texts('tbody td:first-child').join(' ');
    const fill = async (url: string, changes = {}, options = {}) =>
      send(agent, url, submit(await text(url), changes, options));
    return { agent, text, page, titles, fill };
  }

  test('relations and paths are shown, linked and exported', async () => {
    const { page, text } = await start();
    const list = await page('/album');
    expect(list.texts('th')).toEqual(['Title', 'Artist', 'Artist: Country', 'Tags: Name', 'Actions']);
    expect(list.texts('tbody tr:first-child td').slice(0, 4)).toEqual(['One', 'Zoe Adams', 'NO', 'rock, roots']);
    expect(list.attributes('td:nth-child(2) a', 'href')).toEqual(['/artist/1', '/artist/2', '/artist/1']);
    expect((await page('/album/1')).attributes('dd a', 'href')).toEqual(['/artist/1', '/tag/1', '/tag/2']);
    expect((await page('/artist/1/edit')).texts('h1')).toEqual(['Edit “Zoe Adams”']);
    expect(await text('/album?format=csv')).toContain('One,Zoe Adams,NO,"rock, roots"\r\nTwo,Al Young,,jazz');
  });

  test('they are searched, sorted and filtered, and a to-many repeats no row', async () => {
    const { titles } = await start();
    const expected = {
      'q=zoe+adams': 'One Three',
      'q=ro': 'One Four',
      'q=2': 'Two',
      'sort=artist': 'Two One Three Four',
      'sort=-artist': 'One Three Two Four',
      'sort=-artist.country': 'One Three Two Four',
      'filter.artist=2': 'Two',
      'filter.artist=1&filter.artist=2': 'One Two Three',
      'filter.artist.country=NO': 'One Three',
      'filter.artist.country_empty=true': 'Two Four',
      'filter.artist_empty=false': 'One Two Three',
      'filter.tags_any=2&filter.tags_any=3&filter.tags_any=1': 'One Two Four',
      'filter.tags_empty=true': 'Three',
    };
    const found: any = {};
    for (const query of Object.keys(expected)) found[query] = await titles(`/album?${query}`);
    expect(found).toEqual(expected);
  });

  test('a field that is hidden on the related model is hidden at the end of a path', async () => {
    const { titles, text } = await start();
    const queries = ['q=111', 'sort=-artist.fee', 'filter.artist_fee.from=200'];
    const all = 'One Two Three Four';
    expect(await Promise.all(queries.map((query) => titles(`/album?${query}`)))).toEqual(['', all, all]);
    expect(await Promise.all(queries.map((query) => titles(`/album?admin=1&${query}`)))).toEqual([
      'One Three',
      'Two One Three Four',
      'Two',
    ]);
    expect(
      [await text('/album?format=csv'), await text('/album?format=csv&admin=1')].map((file) => file.includes('111')),
    ).toEqual([false, true]);
  });

  test('a related list is paged and searched, and Add comes back with the parent filled in', async () => {
    const { page, titles, fill } = await start({ album: { pageSize: 1 } });
    const record = await page('/artist/1');
    expect(record.texts('section th')).toEqual(['Title', 'Tags: Name', 'Actions']);
    expect(record.attributes('[rel=next]', 'href')).toEqual(['/artist/1?albums.page=2#related-albums']);
    expect([
      await titles('/artist/1?albums.page=2'),
      await titles('/artist/1?albums.q=thr'),
      await titles('/artist/2'),
    ]).toEqual(['Three', 'Three', 'Two']);
    const [add] = record.attributes('section .ef-heading a', 'href');
    expect((await fill(add, { title: 'Five' }, { button: 'Save and add another' })).headers.location).toBe(add);
    expect((await fill(add, { title: 'Six' })).headers.location).toBe('/artist/1#related-albums');
    expect(await titles('/artist/1?albums.page=4')).toBe('Six');
  });

  test.each([
    [
      'middleware that reads the path',
      {
        guard: [
          (request: any, response: any, next: any) => (request.path === '/album' ? response.sendStatus(403) : next()),
        ],
      },
    ],
    ['can', { can: (action: string) => action !== 'index' }],
    [
      'middleware that answers',
      { guard: [(_: unknown, response: any) => response.set('X-Guard', '1').redirect('/login')] },
    ],
    ['middleware that fails', { guard: [(_: unknown, __: unknown, next: any) => next(new Error('Admins only'))] }],
  ])('a list that %s refuses is not on the page, nor counted before deleting', async (_, album) => {
    const { agent, page } = await start({ album });
    const { status, headers, text } = await agent.get('/artist/1');
    expect([status, headers['x-guard'], headers.location, /Three|Albums/.test(text)]).toEqual([
      200,
      undefined,
      undefined,
      false,
    ]);
    expect((await page('/artist/1/delete')).texts('section li')).toEqual(kind === 'arrays' ? [] : ['Other records']);
  });

  test('there is no link to a record or a form that can refuses', async () => {
    const { page } = await start({
      artist: { can: (action: string, _: unknown, row: any) => action !== 'blank' && row?.id !== 2 },
    });
    expect((await page('/album')).attributes('td:nth-child(2) a', 'href')).toEqual(['/artist/1', '/artist/1']);
    expect((await page('/album/1/edit')).attributes('[data-ef-add]', 'href')).toEqual(['/tag/new?_picking=1']);
  });

  test('a many-to-many is off the form, and its rows are attached and detached', async () => {
    const can = (action: string, _: unknown, row: any) => action !== 'update' || row.id !== 2;
    const { page, text, titles, fill, agent } = await start({ album: { related: ['tags'], can } });
    const press = async (url: string, label: string) => {
      const html = await text(url);
      const [action] = dom(html).attributes('section form[method=post]', 'action');
      const button = dom(html).$(`[aria-label="${label}"]`);
      return send(
        agent,
        action,
        `_csrf=${dom(html).value('_csrf')}&${button.getAttribute('name')}=${button.getAttribute('value')}`,
      );
    };
    expect((await page('/album/1/edit')).$$('[name=tags]')).toEqual([]);
    await fill('/album/1/edit', { title: 'Renamed' });
    expect([await titles('/album/1'), await titles('/album/1/related/tags')]).toEqual(['rock roots', 'jazz']);
    expect((await press('/album/1/related/tags', 'Attach: jazz')).headers.location).toBe(
      '/album/1/related/tags#related-tags',
    );
    await press('/album/1', 'Detach: rock');
    expect([await titles('/album/1'), await titles('/album/4')]).toEqual(['roots jazz', 'rock']);
    const token = `_csrf=${(await page('/album/new')).value('_csrf')}`;
    const posts = [
      ['1/related/tags', 'attach=3'],
      ['2/related/tags', 'detach=3'],
      ['1/related/tags', 'attach=99'],
      ['1/related/artist', 'attach=1'],
    ];
    const statuses = [];
    for (const [url, body] of posts) statuses.push((await send(agent, `/album/${url}`, `${token}&${body}`)).status);
    expect([statuses, await titles('/album/1'), (await page('/album/2')).$$('section button')]).toEqual([
      [303, 403, 404, 404],
      'roots jazz',
      [],
    ]);
  });

  test('a bad prefill is ignored, and no return address leads to another site', async () => {
    const { page, fill } = await start();
    const blank = await page('/album/new?artist=99&title=Hi&tags=3&id=7&sort=title');
    expect([
      blank.value('artist'),
      blank.value('title'),
      blank.attributes('[checked]', 'value'),
      blank.$$('[aria-invalid]'),
    ]).toEqual(['', 'Hi', ['3'], []]);
    for (const back of ['//other.example', '/\\other.example', 'https://other.example', '/\t/other.example'])
      expect(
        (await fill(`/album/new?${new URLSearchParams({ _return: back })}`, { title: 'x' })).headers.location,
      ).toMatch(/^\/album\/\d+$/);
  });

  test('with countUpTo, the pager says "more than" and goes on', async () => {
    const { page } = await start({ album: { pageSize: 1, countUpTo: 2 } });
    const pagers = await Promise.all([1, 3, 4].map((number) => page(`/album?page=${number}`)));
    expect(pagers.map((each) => [...each.texts('.ef-pager p'), ...each.attributes('[rel=next]', 'href')])).toEqual([
      ['1 to 1 of more than 2', '/album?page=2'],
      ['3 to 3 of more than 3', '/album?page=4'],
      ['4 to 4 of 4'],
    ]);
  });

  test.each([
    [{ columns: ['artist.contry'] }, 'Did you mean "country"'],
    [{ search: ['title.length'] }, 'not a relation'],
    [{ sort: 'tags.name' }, 'has several values'],
    [{ related: ['title'] }, 'not a list of records'],
  ])('%j is an error at start-up', async (album, message) => {
    await expect(start({ album })).rejects.toThrow(message);
  });
});

describe.each(DATABASES)('on %s', (kind) => {
  test("a related list keeps to its own store's where", async () => {
    const agent = await overDatabase(kind, { ...OPTIONS, album: { store: { where: { title: 'Three' } } } });
    expect(dom((await agent.get('/artist/1')).text).texts('tbody td:first-child')).toEqual(['Three']);
  });

  test('a record that its lookup withholds is shown by its key, in spite of DisplayColumn', async () => {
    const agent = await overDatabase(kind, {
      artist: { lookup: { where: { country: 'NO' } } },
      album: { columns: ['title', 'artist'] },
    });
    expect(dom((await agent.get('/album')).text).texts('td:nth-child(2)')).toEqual(['Zoe Adams', '2', 'Zoe Adams', '']);
  });

  test('a join entity has its key from its relations, and a typed key must agree with them', async () => {
    const Film = entity('Film', { name });
    const film = { to: () => Film, join: { name: 'filmId' }, field: Choices('film') };
    const Role = entity('Role', {
      filmId: { type: 'int', primary: true },
      place: { type: 'int', primary: true },
      film,
    });
    const { sql, save } = await serve(kind, [Film, Role]);
    await sql(`INSERT INTO film (name) VALUES ('a'), ('b')`);
    const results = [
      await save('/role/new', { filmId: 1, place: 1, film: '2' }),
      await save('/role/new', { filmId: 2, place: 1, film: '2' }),
    ];
    expect(results.map(({ status, headers }) => headers.location ?? status)).toEqual([422, '/role/2%2C1']);
  });

  test('can and conditions still read a field that is related', async () => {
    const Customer: any = entity('Customer', {
      name: { ...name, field: ReadOnlyIf((row: any) => row.bills?.length > 0) },
      bills: { to: () => Bill, kind: 'OneToMany', inverse: 'customer' },
    });
    const Bill = entity('Bill', {
      name,
      customer: { to: () => Customer, inverse: 'bills', field: Choices('customer') },
    });
    const can = (action: string, _: unknown, row: any) => action !== 'remove' || !row.bills?.length;
    const { sql, agent, page } = await serve(kind, [Customer, Bill], {
      tables: { customer: { related: ['bills'], can } },
    });
    await sql(`INSERT INTO customer (name) VALUES ('Ada')`);
    await sql(`INSERT INTO bill (name, "customerId") VALUES ('a', 1)`);
    const form = dom(await page('/customer/1/edit'));
    expect([
      (await agent.get('/customer/1/delete')).status,
      form.$$('[readonly]').length,
      form.$$('[name^=bills]'),
    ]).toEqual([403, 1, []]);
  });

  test('a wizard carries a prefilled relation to its later step', async () => {
    const Customer = entity('Customer', { name });
    const Bill = entity('Bill', {
      name: { ...name, field: Display({ group: 'What' }) },
      customer: { to: () => Customer, field: [Display({ group: 'Who' }), AutoComplete('customer')] },
    });
    defineModel(Bill, {}, [Wizard()]);
    const { sql, page, post, column } = await serve(kind, [Customer, Bill]);
    await sql(`INSERT INTO customer (name) VALUES ('Ada')`);
    let html = await page('/bill/new?customer=1');
    for (const changes of [{ name: 'a' }, {}, {}]) html = (await post('/bill/new?customer=1', html, changes)).text;
    expect(await column('SELECT "customerId" FROM bill')).toEqual([1]);
  });

  test('rows that the list hides are not counted, and what its middleware sets applies to its cells', async () => {
    const Customer: any = entity('Customer', {
      name,
      bills: { to: () => Bill, kind: 'OneToMany', inverse: 'customer', field: false },
    });
    const note = { ...name, field: ShowIf((row: any, { request }: any) => row.id !== request.account.hidden) };
    const Bill = entity('Bill', {
      name,
      note,
      customer: { to: () => Customer, inverse: 'bills', field: Choices('customer') },
    });
    const guard = [
      (request: any, _: unknown, next: any) => next(void Object.assign(request, { account: { hidden: 1 } })),
    ];
    const tables = { customer: { related: ['bills'] }, bill: { guard, store: { where: { name: 'mine' } } } };
    const { sql, cells } = await serve(kind, [Customer, Bill], { tables });
    await sql(`INSERT INTO customer (name) VALUES ('Ada')`);
    await sql(
      `INSERT INTO bill (name, note, "customerId") VALUES ('mine', 'a', 1), ('mine', 'b', 1), ('theirs', 'c', 1)`,
    );
    expect([await cells('/customer/1', 'td:nth-child(2)'), await cells('/customer/1/delete', 'section li')]).toEqual([
      ['', 'b'],
      ['Bills: 2', 'Other records'],
    ]);
  });

  test('rows that the form only displays are not deleted with their record', async () => {
    const Account = entity('Account', { name });
    const Customer: any = entity('Customer', {
      name,
      account: { to: () => Account, kind: 'OneToOne', join: true },
      bills: { to: () => Bill, kind: 'OneToMany', inverse: 'customer', field: ReadOnly() },
    });
    const Bill = entity('Bill', { name, customer: { to: () => Customer, inverse: 'bills', field: false } });
    const { sql, save, column } = await serve(kind, [Customer, Bill, Account], { only: [Customer] });
    await sql(`INSERT INTO account (name) VALUES ('kept')`);
    await sql(`INSERT INTO customer (name, "accountId") VALUES ('Ada', NULL), ('Bo', 1)`);
    await sql(`INSERT INTO bill (name, "customerId") VALUES ('kept', 1)`);
    const statuses = [(await save('/customer/1/delete')).status, (await save('/customer/2/delete')).status];
    expect([statuses, await column('SELECT name FROM bill UNION ALL SELECT name FROM account')]).toEqual([
      [422, 303],
      ['kept', 'kept'],
    ]);
  });

  test("attaching keeps to the field's lookup, to the related list, and to a lock on the other side", async () => {
    const Team: any = entity('Team', {
      name,
      members: {
        to: () => Member,
        kind: 'ManyToMany',
        inverse: 'teams',
        field: [Choices('member'), ReadOnlyIf({ name: 'locked' })],
      },
    });
    const Member = entity('Member', {
      name,
      teams: { to: () => Team, kind: 'ManyToMany', inverse: 'members', join: true, field: Choices('team') },
    });
    const team = { lookup: { where: { name: orm.Not('closed') } }, store: { where: { name: orm.Not('unlisted') } } };
    const { sql, page, agent, column } = await serve(kind, [Team, Member], {
      tables: { team, member: { related: ['teams'] } },
    });
    await sql(`INSERT INTO member (name) VALUES ('Ada')`);
    await sql(`INSERT INTO team (name) VALUES ('open'), ('closed'), ('unlisted'), ('locked')`);
    const token = dom(await page('/member/new')).value('_csrf');
    const statuses = [];
    for (const id of [1, 2, 3, 4])
      statuses.push((await send(agent, '/member/1/related/teams', `_csrf=${token}&attach=${id}`)).status);
    expect([statuses, await column('SELECT "teamId" FROM member_teams_team')]).toEqual([[303, 403, 404, 403], [1]]);
  });

  test('the delete page counts what goes and what prevents, and the rows of the form go with the record', async () => {
    const Customer: any = entity('Customer', {
      name,
      bills: { to: () => Bill, kind: 'OneToMany', inverse: 'customer', field: false },
    });
    const Bill: any = entity('Bill', {
      day: 'date',
      customer: { to: () => Customer, inverse: 'bills', field: Choices('customer') },
      lines: { to: () => Line, kind: 'OneToMany', inverse: 'bill' },
    });
    const Line = entity('Line', { name, bill: { to: () => Bill, inverse: 'lines', field: false } });
    const tables = { customer: { related: ['bills'] } };
    const { sql, page, save, column } = await serve(kind, [Customer, Bill, Line], { tables, only: [Customer, Bill] });
    await sql(`INSERT INTO customer (name) VALUES ('Ada')`);
    await sql(`INSERT INTO bill (day, "customerId") VALUES ('2027-01-01', 1), ('2027-01-02', 1)`);
    await sql(`INSERT INTO line (name, "billId") VALUES ('a', 1), ('b', 1), ('c', 2)`);
    const [customer, bill] = [dom(await page('/customer/1/delete')), dom(await page('/bill/1/delete'))];
    expect([customer.texts('[data-ef-effect=prevents] li'), customer.attributes('section a', 'href')]).toEqual([
      ['Bills: 2'],
      ['/customer/1#related-bills'],
    ]);
    expect([bill.texts('h1'), bill.texts('[data-ef-effect=deleted] li')]).toEqual([['Delete “Bill 1”?'], ['Lines: 2']]);
    expect([
      (await save('/customer/1/delete')).status,
      (await save('/bill/1/delete')).status,
      await column('SELECT name FROM line'),
    ]).toEqual([422, 303, ['c']]);
  });

  test('a key of several columns, with a comma in one', async () => {
    const Seat = entity('Seat', { hall: { ...name, primary: true }, place: { type: 'int', primary: true }, name });
    const { save, agent, sql } = await serve(kind, [Seat]);
    await save('/seat/new', { hall: 'a', place: 2, name: 'other' });
    const url = (await save('/seat/new', { hall: 'a,%2C/', place: 2, name: 'x' })).headers.location as string;
    expect(outcomeOf(await save(`${url}/edit`, { name: 'y' }))).toEqual([303]);
    expect(await sql('SELECT hall, name FROM seat ORDER BY name')).toEqual([
      { hall: 'a', name: 'other' },
      { hall: 'a,%2C/', name: 'y' },
    ]);
    await save(`${url}/delete`);
    const statuses = await Promise.all(
      [url, '/seat/a', '/seat/a,x', '/seat/a,2,3', '/seat/a,2'].map(async (each) => (await agent.get(each)).status),
    );
    expect(statuses).toEqual([404, 404, 404, 404, 200]);
  });

  test('a lookup offers the whole label first, then those that start with it, and tells equal ones apart', async () => {
    const Album = entity('Album', { name });
    const Track = entity('Track', { name, album: { to: () => Album, field: false } });
    const Sale = entity('Sale', { track: { to: () => Track, field: AutoComplete('track') } });
    const tables = { track: { lookup: { label: undefined } }, album: { lookup: { label: ['id', 'name'] } } };
    const { sql, agent, save, column } = await serve(kind, [Album, Track, Sale], { tables });
    await sql(`INSERT INTO album (name) VALUES ('Hits')`);
    await sql(`INSERT INTO track (name) VALUES ('A go go'), ('Gone'), ('Go'), ('Ago'), ('Gone')`);
    const labels = async (url: string) =>
      (await agent.get(`/_forms/lookups/${url}`)).body.map(({ label }: any) => label);
    expect(await labels('track?term=go')).toEqual(['Go', 'Gone (#2)', 'Gone (#5)', 'A go go', 'Ago']);
    expect([await labels('track?term=go&limit=2'), await labels('album?term=1+hi')]).toEqual([
      ['Go', 'Gone (#2)'],
      ['1 Hits'],
    ]);
    for (const track of ['Gone (#5)', 'Go']) await save('/sale/new', { track });
    expect(await column('SELECT "trackId" FROM sale ORDER BY id')).toEqual([5, 3]);
  });

  test("whole days of a moment are those of the request's zone", async () => {
    const Visit = entity('Visit', { name, at: { type: kind === 'postgres' ? 'timestamptz' : 'datetime' } });
    const { source, cells } = await serve(kind, [Visit], {
      tables: { visit: { filters: ['at'] } },
      forms: { timeZone: 'Asia/Tokyo' },
    });
    const times = ['2027-01-01T14:59:59Z', '2027-01-01T15:00:00Z', '2027-01-02T14:59:59Z', '2027-01-02T15:00:00Z'];
    await source.getRepository<any>(Visit).save(times.map((time, at) => ({ name: `v${at}`, at: new Date(time) })));
    expect(await cells('/visit?filter.at.from=2027-01-02&filter.at.to=2027-01-02')).toEqual(['v1', 'v2']);
  });

  test.runIf(kind !== 'sqlite')('a search that passes timeout is stopped in the database, with a message', async () => {
    const pause = kind === 'postgres' ? 'pg_sleep(30)' : 'SLEEP(30)';
    const slow = orm.VirtualColumn({ type: 'varchar', query: () => `SELECT CONCAT('x', ${pause})` });
    const Shop = entity('Shop', { name, slow: { orm: slow } });
    const { sql, agent, column } = await serve(kind, [Shop], { forms: { timeout: 300 } });
    await sql(`INSERT INTO shop (name) VALUES ('a')`);
    const { status, text } = await agent.get('/shop?q=a');
    expect([status, dom(text).texts('.ef-empty')]).toEqual([503, [expect.stringContaining('took too long')]]);
    const running =
      kind === 'postgres'
        ? `SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'`
        : `SELECT id FROM information_schema.processlist WHERE state = 'User sleep'`;
    await expect.poll(() => column(running), { timeout: 5000 }).toEqual([]);
  });
});
