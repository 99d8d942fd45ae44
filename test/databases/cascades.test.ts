import { Choices, DataType, defineModel, Field } from 'express-editorfor';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve, useZone } from '../support/databases.js';
import { dom } from '../support/html.js';

const name = { type: 'varchar', length: 40 };
const many = (to: () => any, inverse: string, more = {}) => ({ to, kind: 'OneToMany', inverse, ...more });

/** A text field that is no column, as a getter and a setter. */
function addAccessor(Type: any, property: string, get: (self: any) => unknown, set: (self: any, text: string) => void) {
  Object.defineProperty(Type.prototype, property, {
    get() {
      return get(this);
    },
    set(text) {
      set(this, text);
    },
  });
  defineModel(Type, { [property]: Field(String) });
}

function listen(Type: any, run: (self: any) => void) {
  Type.prototype.listener = function () {
    run(this);
  };
  for (const decorate of [orm.BeforeInsert(), orm.BeforeUpdate()]) decorate(Type.prototype, 'listener');
}

describe.each(DATABASES)("the application's own code, on %s", (kind) => {
  test.each([true, false])(
    'a setter adds, keeps and removes cascaded rows that have keys (eager: %s)',
    async (eager) => {
      const Person: any = entity('Person', {
        name,
        phones: many(() => Phone, 'person', { cascade: true, eager, field: false }),
      });
      const Phone = entity('Phone', {
        num: { ...name, primary: true },
        person: { to: () => Person, orphanedRowAction: 'delete', field: false },
      });
      addAccessor(
        Person,
        'numbers',
        (self) => self.phones?.map(({ num }: any) => num).join(' '),
        (self, text) => {
          self.phones = text?.split(' ').map((num) => Object.assign(new Phone(), { num }));
        },
      );
      const { save, column } = await serve(kind, [Person, Phone], { only: [Person] });
      const stored = () => column('SELECT num FROM phone WHERE "personId" = 1 ORDER BY num');
      expect([outcomeOf(await save('/person/new', { name: 'A', numbers: '11 22' })), await stored()]).toEqual([
        [303],
        ['11', '22'],
      ]);
      expect([outcomeOf(await save('/person/1/edit', { numbers: '22 33' })), await stored()]).toEqual([
        [303],
        ['22', '33'],
      ]);
    },
  );

  test('what a setter and a listener change in related rows is written, and no other row is', async () => {
    const Profile = entity('Profile', { bio: name });
    const Bill: any = entity('Bill', {
      name,
      profile: { to: () => Profile, kind: 'OneToOne', join: true, cascade: true, eager: true, field: false },
      lines: many(() => Line, 'bill'),
    });
    const Line = entity('Line', { label: { ...name, field: false }, bill: { to: () => Bill, field: false } });
    addAccessor(
      Bill,
      'bio',
      (self) => self.profile?.bio,
      (self, bio) => Object.assign(self.profile, { bio }),
    );
    listen(Bill, (self) => Object.assign(self.lines[0], { label: self.name }));
    const { save, sql, column, writes } = await serve(kind, [Bill, Profile, Line], { only: [Bill] });
    await sql(`INSERT INTO profile (bio) VALUES ('old')`);
    await sql(`INSERT INTO bill (name, "profileId") VALUES ('A', 1)`);
    await sql(`INSERT INTO line (label, "billId") VALUES ('A', 1), ('x', 1)`);
    expect([outcomeOf(await save('/bill/1/edit', { name: 'B', bio: 'new' })), writes().length]).toEqual([[303], 3]);
    expect([await column('SELECT bio FROM profile'), await column('SELECT label FROM line ORDER BY id')]).toEqual([
      ['new'],
      ['B', 'x'],
    ]);
  });

  test('a list that a listener or an initialiser has emptied or filtered is left as it is stored', async () => {
    const Tag = entity('Tag', { name });
    class Base {
      main = null;
    }
    const Bill: any = entity(
      'Bill',
      {
        id: { orm: orm.PrimaryGeneratedColumn() },
        name,
        main: { to: () => Tag, field: false },
        tags: { to: () => Tag, kind: 'ManyToMany', join: true, field: false },
        lines: many(() => Line, 'bill'),
      },
      { base: Base },
    );
    const Line = entity('Line', { name, bill: { to: () => Bill, nullable: false, field: false } });
    Bill.prototype.tidy = function () {
      Object.assign(this, { tags: this.tags ?? [], lines: this.lines?.filter((line: any) => line.name !== 'hidden') });
    };
    orm.AfterLoad()(Bill.prototype, 'tidy');
    const { save, sql, writes } = await serve(kind, [Bill, Tag, Line], { only: [Bill] });
    await sql(`INSERT INTO tag (name) VALUES ('t')`);
    await sql(`INSERT INTO bill (name, "mainId") VALUES ('A', 1)`);
    await sql('INSERT INTO bill_tags_tag VALUES (1, 1)');
    await sql(`INSERT INTO line (name, "billId") VALUES ('hidden', 1), ('shown', 1)`);
    expect([outcomeOf(await save('/bill/1/edit', { name: 'B' })), writes()]).toEqual([
      [303],
      [expect.not.stringContaining('mainId')],
    ]);
  });

  test.each([0, 1])('a picked record moves from nested row %i to the other, and is no orphan', async (from) => {
    const Club: any = entity('Club', { name, teams: many(() => Team, 'club') });
    const Team: any = entity('Team', {
      club: { to: () => Club, field: false },
      players: many(() => Player, 'team', { field: Choices('player') }),
    });
    const Player = entity('Player', { name, team: { to: () => Team, orphanedRowAction: 'delete', field: false } });
    const { save, sql, column } = await serve(kind, [Club, Team, Player], { only: [Club] });
    await sql(`INSERT INTO club (name) VALUES ('A')`);
    await sql('INSERT INTO team ("clubId") VALUES (1), (1)');
    await sql(`INSERT INTO player (name, "teamId") VALUES ('p', ${from + 1})`);
    await save('/club/1/edit', { [`teams[${from}].players`]: [], [`teams[${1 - from}].players`]: ['1'] });
    expect(await column('SELECT "teamId" FROM player')).toEqual([2 - from]);
  });

  test('a setter whose getter gives nothing gets its text, and the row that it adds is saved once, with values', async () => {
    const Case: any = entity(
      'Case',
      { tenant: { ...name, field: false }, notes: many(() => Note, 'about') },
      { entity: orm.Entity('cases') },
    );
    const Note = entity('Note', { name, tenant: { ...name, field: false }, about: { to: () => Case, field: false } });
    addAccessor(
      Case,
      'latest',
      () => '',
      (self, text) =>
        text && Object.assign(self, { notes: [...(self.notes ?? []), Object.assign(new Note(), { name: text })] }),
    );
    const tables = { case: { store: { values: { tenant: 'a' } } } };
    const { save, sql } = await serve(kind, [Case, Note], { only: [Case], tables });
    await save('/case/new', { latest: 'one' });
    await save('/case/1/edit', { latest: 'two' });
    expect(await sql('SELECT name, tenant FROM note ORDER BY id')).toEqual(
      ['one', 'two'].map((each) => ({ name: each, tenant: 'a' })),
    );
  });

  test('cascade neither makes a picked record that is missing, nor writes back an old copy of one', async () => {
    const Owner = entity('Owner', { name });
    const relation = { to: () => Owner, cascade: true, createForeignKeyConstraints: false };
    const Pet = entity('Pet', {
      name,
      owner: { ...relation, field: Choices('owner') },
      author: { ...relation, field: false },
    });
    const tables = { pet: { store: { values: { author: { id: 1, name: 'Old' } } } } };
    const { save, sql, column } = await serve(kind, [Owner, Pet], { tables });
    await sql(`INSERT INTO owner (name) VALUES ('New')`);
    await sql(`INSERT INTO pet (name, "ownerId") VALUES ('Rex', 9)`);
    const statuses = [
      (await save('/pet/1/edit', { name: 'Max' })).status,
      (await save('/pet/new', { name: 'Tom' })).status,
    ];
    expect([statuses, await column('SELECT name FROM owner')]).toEqual([[303, 303], ['New']]);
  });

  test('a listener does not hash a stored password again', async () => {
    const Account = entity('Account', { name, secret: { ...name, select: false, field: DataType('Password') } });
    listen(Account, (self) => Object.assign(self, self.secret && { secret: `#${self.secret}` }));
    const { save, column } = await serve(kind, [Account]);
    await save('/account/new', { name: 'A', secret: 'p' });
    expect([
      outcomeOf(await save('/account/1/edit', { name: 'B' })),
      await column('SELECT secret FROM account'),
    ]).toEqual([[303], ['#p']]);
    await save('/account/1/edit', { secret: 'q' });
    expect(await column('SELECT secret FROM account')).toEqual(['#q']);
  });

  test('a day that a listener copies stays that day, west of UTC', async () => {
    useZone('America/New_York');
    const Task = entity('Task', { day: { type: 'date', field: Field(Date) }, due: { type: 'date', field: false } });
    listen(Task, (self) => Object.assign(self, { due: self.day }));
    const { save, column } = await serve(kind, [Task]);
    await save('/task/new', { day: '2027-03-10' });
    expect(await column(`SELECT id FROM task WHERE due = '2027-03-10'`)).toEqual([1]);
  });

  test('a wrapper may hand the store a form of its own', async () => {
    const Bill: any = entity('Bill', {
      name,
      editor: { ...name, nullable: true, field: false },
      lines: many(() => Line, 'bill'),
    });
    const Line = entity('Line', { name, bill: { to: () => Bill, nullable: false, field: false } });
    const wrap = (store: any) => ({
      ...store,
      update: (id: string, form: any, ...rest: unknown[]) =>
        store.update(
          id,
          { changes: form.changes, applyTo: (row: any) => Object.assign(form.applyTo(row), { editor: 'me' }) },
          ...rest,
        ),
    });
    const { save, sql, column } = await serve(kind, [Bill, Line], { only: [Bill], tables: { bill: { wrap } } });
    await sql(`INSERT INTO bill (name) VALUES ('A')`);
    await sql(`INSERT INTO line (name, "billId") VALUES ('a', 1), ('b', 1)`);
    const changes = { name: 'B', 'lines[0].name': 'Z', 'lines[n1].name': 'c' };
    expect(outcomeOf(await save('/bill/1/edit', changes, 'lines.$add', 'lines[0].$remove'))).toEqual([303]);
    expect([await sql('SELECT name, editor FROM bill'), await column('SELECT name FROM line ORDER BY id')]).toEqual([
      [{ name: 'B', editor: 'me' }],
      ['Z', 'c'],
    ]);
  });

  test('values joins what was typed, and an entry that contradicts it comes back', async () => {
    class Address {}
    for (const property of ['street', 'country'])
      orm.Column({ ...name, nullable: true } as any)(Address.prototype, property);
    defineModel(Address, { street: Field() } as any);
    const Member = entity('Member', { name });
    const Project = entity('Project', {
      tenant: { ...name, nullable: true },
      address: { orm: orm.Column(() => Address, { prefix: false }) },
      members: { to: () => Member, kind: 'ManyToMany', join: true, field: Choices('member') },
    });
    const store = { values: { tenant: 'a', address: { country: 'NZ' }, members: [{ id: 1 }] } };
    const { save, sql, column } = await serve(kind, [Member, Project], { tables: { project: { store } } });
    await sql(`INSERT INTO member (name) VALUES ('Me'), ('You')`);
    expect(outcomeOf(await save('/project/new', { tenant: 'b' }))).toEqual([422, expect.stringContaining('Tenant')]);
    expect(outcomeOf(await save('/project/new', { 'address.street': 'Main', members: ['2'] }))).toEqual([303]);
    expect(await sql('SELECT tenant, street, country FROM project')).toEqual([
      { tenant: 'a', street: 'Main', country: 'NZ' },
    ]);
    expect(await column('SELECT "memberId" FROM project_members_member ORDER BY 1')).toEqual([1, 2]);
  });

  test('where takes a loaded record whose own lists are empty, and can does not see soft-deleted records', async () => {
    const Role = entity('Role', { name, deletedAt: { orm: orm.DeleteDateColumn(), field: false } });
    const roles = { to: () => Role, kind: 'ManyToMany', join: true, eager: true, field: false };
    const Owner = entity('Owner', { name, roles });
    const Pet = entity('Pet', {
      name,
      roles,
      main: { to: () => Role, eager: true, field: false },
      owner: { to: () => Owner, field: false },
    });
    const store = { where: { owner: Object.assign(new Owner(), { id: 1, name: 'Ada', roles: [] }) } };
    const can = (action: string, _: unknown, row: any) =>
      action !== 'edit' || row.roles.length > 0 || row.main !== null;
    const { sql, agent, source } = await serve(kind, [Role, Owner, Pet], { tables: { pet: { store, can } } });
    await sql(`INSERT INTO role (name) VALUES ('editor')`);
    await sql(`INSERT INTO owner (name) VALUES ('Ada')`);
    await sql(`INSERT INTO pet (name, "ownerId", "mainId") VALUES ('Rex', 1, 1)`);
    await sql('INSERT INTO pet_roles_role VALUES (1, 1)');
    expect((await agent.get('/pet/1/edit')).status).toBe(200);
    await source.getRepository(Role).softDelete(1);
    expect((await agent.get('/pet/1/edit')).status).toBe(403);
  });

  test('a foreign key of two columns keeps its tenant when it is picked, changed and cleared', async () => {
    const Owner = entity(
      'Owner',
      { id: { type: 'int', primary: true }, tenant: 'int', name },
      { orm: orm.Unique(['tenant', 'id']) },
    );
    const join = [
      { name: 'tenant', referencedColumnName: 'tenant' },
      { name: 'ownerId', referencedColumnName: 'id' },
    ];
    const Pet = entity('Pet', {
      tenant: { type: 'int', nullable: true, field: false },
      owner: { to: () => Owner, join, createForeignKeyConstraints: false, field: Choices('owner') },
    });
    const { save, sql } = await serve(kind, [Owner, Pet]);
    await sql(`INSERT INTO owner (id, tenant, name) VALUES (1, 7, 'Ada'), (2, 7, 'Bo')`);
    for (const [url, ownerId] of [
      ['new', 1],
      ['1/edit', 2],
      ['1/edit', null],
    ]) {
      expect(outcomeOf(await save(`/pet/${url}`, { owner: String(ownerId ?? '') }))).toEqual([303]);
      expect(await sql('SELECT tenant, "ownerId" FROM pet')).toEqual([{ tenant: 7, ownerId }]);
    }
  });

  test('of two people who add a row with one typed key, the second is told', async () => {
    const Shop: any = entity('Shop', { name, stock: many(() => Stock, 'shop') });
    const Stock = entity('Stock', {
      code: { ...name, primary: true },
      note: name,
      shop: { to: () => Shop, field: false },
    });
    const { page, post, sql, column } = await serve(kind, [Shop, Stock], { only: [Shop] });
    await sql(`INSERT INTO shop (name) VALUES ('A')`);
    const html = (await post('/shop/1/edit', await page('/shop/1/edit'), {}, { button: 'stock.$add' })).text;
    const add = (note: string) => post('/shop/1/edit', html, { 'stock[n1].code': 'z', 'stock[n1].note': note });
    const [first, second] = [await add('first'), await add('second')];
    expect([first.status, second.status, await column('SELECT note FROM stock')]).toEqual([303, 422, ['first']]);
    expect(dom(second.text).attributes('input[name$=".note"]', 'value')).toEqual(['first', 'second']);
  });

  test("picking a tree node's children keeps the tree's index", async () => {
    const Node = entity(
      'Node',
      {
        name,
        parent: { orm: orm.TreeParent(), field: false },
        children: { orm: orm.TreeChildren(), field: Choices('node') },
      },
      { orm: orm.Tree('closure-table') },
    );
    const { save, source, column } = await serve(kind, [Node]);
    const nodes = source.getRepository<any>(Node);
    const [parent] = await nodes.save([{ name: 'a' }, { name: 'b' }]);
    await nodes.save({ name: 'c', parent });
    expect(outcomeOf(await save('/node/2/edit', { children: ['3'] }))).toEqual([303]);
    expect(await column('SELECT id_ancestor FROM node_closure WHERE id_descendant = 3 ORDER BY 1')).toEqual([2, 3]);
  });
});
