import { AutoComplete, Choices, Field, UIHint } from 'express-editorfor';
import * as orm from 'typeorm';
import { describe, expect, test } from 'vitest';
import { DATABASES, entity, outcomeOf, serve } from '../support/databases.js';
import { dom } from '../support/html.js';

const name = { type: 'varchar', length: 40 };
const many = (to: () => any, inverse: string, more = {}) => ({ to, kind: 'OneToMany', inverse, ...more });

describe.each(DATABASES)('on %s', (kind) => {
  test.each([Choices, AutoComplete])(
    'a soft-deleted owner stays, is shown, and cannot be picked anew (%o)',
    async (Pick) => {
      const Owner = entity('Owner', { name, deletedAt: { orm: orm.DeleteDateColumn(), field: false } });
      const Pet = entity('Pet', { name, owner: { to: () => Owner, nullable: false, field: Pick('owner') } });
      const { source, sql, save, writes, page, agent, post } = await serve(kind, [Owner, Pet]);
      await sql(`INSERT INTO owner (name) VALUES ('Ada'), ('Bo')`);
      await sql(`INSERT INTO pet (name, "ownerId") VALUES ('Rex', 1), ('Tom', 2)`);
      await source.getRepository(Owner).softDelete(1);
      for (const url of ['/pet', '/pet/1', '/pet/1/edit']) expect(await page(url)).toContain('Ada');
      expect([outcomeOf(await save('/pet/1/edit')), writes()]).toEqual([[303], []]);
      expect(outcomeOf(await save('/pet/1/edit', { name: 'Max' }))).toEqual([303]);
      const forged = (await page('/pet/2/edit'))
        .replace(/(name="owner"[^>]*value=|<option value=)"2"/, '$1"1"')
        .replace(/value="Bo"/g, 'value="Ada"');
      expect((await post('/pet/2/edit', forged)).status).toBe(422);
      expect((await agent.get('/_forms/lookups/owner?term=a')).body).toEqual([]);
      expect(await sql('SELECT name, "ownerId" FROM pet ORDER BY id')).toEqual([
        { name: 'Max', ownerId: 1 },
        { name: 'Tom', ownerId: 2 },
      ]);
    },
  );

  test('a foreign key that points at nothing is shown as its key, and kept', async () => {
    const Owner = entity('Owner', { name });
    const Pet = entity('Pet', {
      name,
      owner: { to: () => Owner, createForeignKeyConstraints: false, field: Choices('owner') },
    });
    const { sql, save, cells, column } = await serve(kind, [Owner, Pet]);
    await sql(`INSERT INTO pet (name, "ownerId") VALUES ('Rex', 99)`);
    expect([outcomeOf(await save('/pet/1/edit', { name: 'Max' })), await cells('/pet/1', 'dd')]).toEqual([
      [303],
      ['Max', '99'],
    ]);
    await save('/pet/1/edit', { owner: '' });
    expect(await column('SELECT "ownerId" FROM pet')).toEqual([null]);
  });

  test('where decides which rows may be had, and trims nothing in them', async () => {
    const Person = entity('Person', { name });
    const Project = entity('Project', {
      name,
      members: { to: () => Person, kind: 'ManyToMany', join: true, field: Choices('person') },
    });
    const where = { members: [{ id: 1 }, { id: 2 }] };
    const { sql, save, writes, cells, column, agent } = await serve(kind, [Person, Project], {
      tables: { project: { store: { where }, columns: ['name', 'members'], filters: ['members'] } },
    });
    await sql(`INSERT INTO person (name) VALUES ('Ada'), ('Bo'), ('Cy')`);
    await sql(`INSERT INTO project (name) VALUES ('Ours'), ('Theirs')`);
    await sql('INSERT INTO project_members_person VALUES (1, 1), (1, 2), (1, 3), (2, 3)');
    expect(await cells('/project?filter.members=3', 'tbody td:not(:last-child), .ef-pager p')).toEqual([
      'Ours',
      'Ada, Bo, Cy',
      '1 to 1 of 1',
    ]);
    expect([(await save('/project/1/edit')).status, writes(), (await agent.get('/project/2')).status]).toEqual([
      303,
      [],
      404,
    ]);
    // This takes the project out of the person's reach.
    const { headers } = await save('/project/1/edit', { members: ['3'] });
    expect([headers.location, await cells('/project', '.ef-notice')]).toEqual(['/project', ['Saved']]);
    expect(await column('SELECT "personId" FROM project_members_person')).toEqual([3, 3]);
  });

  test.each([[[]], [{ team: [] }], [[{ team: [] }]], [{ team: { id: orm.In([]) } }]])(
    'where %j gives no rows',
    async (none) => {
      const Team = entity('Team', { name });
      const Task = entity('Task', { name, team: { to: () => Team, field: false } });
      const where = async () => none;
      const { sql, cells, agent, column } = await serve(kind, [Team, Task], {
        forms: { csrf: false },
        tables: { task: { store: { where }, lookup: { where }, csv: true } },
      });
      await sql(`INSERT INTO team (name) VALUES ('A')`);
      await sql(`INSERT INTO task (name, "teamId") VALUES ('Secret', 1)`);
      expect([await cells('/task'), (await agent.get('/_forms/lookups/task?term=s')).body]).toEqual([[], []]);
      expect((await agent.get('/task?format=csv')).text).toBe('\uFEFFName\r\n');
      for (const url of ['/task/1/edit', '/task/1/delete'])
        expect((await agent.post(url).type('form').send('name=x')).status).toBe(404);
      expect(await column('SELECT name FROM task')).toEqual(['Secret']);
    },
  );

  const quizzes = (orphanedRowAction?: string) => {
    const Answer = entity('Answer', { name, question: { to: () => Question, nullable: false, field: false } });
    const Question: any = entity('Question', {
      name,
      deletedAt: { orm: orm.DeleteDateColumn(), field: false },
      quiz: { to: () => Quiz, orphanedRowAction, field: false },
      answers: many(() => Answer, 'question'),
    });
    const Quiz: any = entity('Quiz', { name, questions: many(() => Question, 'quiz') });
    return [Quiz, Question, Answer];
  };
  const startQuiz = async (action?: string) => {
    const served = await serve(kind, quizzes(action));
    const changes = {
      name: 'Quiz',
      'questions[0].name': 'Q',
      'questions[0].answers[0].name': 'a',
      'questions[0].answers[1].name': 'b',
    };
    expect(
      outcomeOf(
        await served.save(
          '/quiz/new',
          changes,
          'questions.$add',
          'questions[0].answers.$add',
          'questions[0].answers.$add',
        ),
      ),
    ).toEqual([303]);
    return served;
  };

  test('rows two levels down are shown and kept, and adding one is one INSERT', async () => {
    const { save, writes, column } = await startQuiz();
    await save('/quiz/1/edit', { 'questions[0].answers[2].name': 'c' }, 'questions[0].answers.$add');
    expect([writes().length, await column('SELECT name FROM answer ORDER BY id')]).toEqual([1, ['a', 'b', 'c']]);
  });

  test.each([
    [undefined, [{ quizId: null, deleted: 0 }], 2],
    ['delete', [], 0],
    ['soft-delete', [{ quizId: 1, deleted: 1 }], 2],
  ])('a removed row goes as its relation declares: %s', async (action, questions, answers) => {
    const { save, sql, page } = await startQuiz(action);
    expect(outcomeOf(await save('/quiz/1/edit', {}, 'questions[0].$remove'))).toEqual([303]);
    expect(
      await sql('SELECT "quizId", CASE WHEN "deletedAt" IS NULL THEN 0 ELSE 1 END AS deleted FROM question'),
    ).toEqual(questions);
    expect([
      (await sql('SELECT id FROM answer')).length,
      dom(await page('/quiz/1/edit')).value('questions[0].name'),
    ]).toEqual([answers, undefined]);
  });

  const bills = (order?: string) => {
    const Line = entity(
      'Line',
      {
        sku: name,
        place: { type: 'int', nullable: true, field: false },
        bill: { to: () => Bill, nullable: false, field: false },
      },
      { orm: [orm.Unique(['sku', 'bill']), orm.Unique(['bill', 'place'])] },
    );
    const Bill: any = entity('Bill', {
      name,
      lines: many(() => Line, 'bill', { field: [Field(undefined, { order }), UIHint('Grid')] }),
    });
    return [Bill, Line];
  };
  const startBill = async (order?: string) => {
    const served = await serve(kind, bills(order));
    await served.sql(`INSERT INTO bill (name) VALUES ('Bill')`);
    await served.sql(`INSERT INTO line (sku, place, "billId") VALUES ('a', 1, 1), ('b', 0, 1), ('c', 7, 1)`);
    return served;
  };

  test('order names the column that rows are loaded by, and that a move is written to', async () => {
    const { save, writes, sql } = await startBill('place');
    await save('/bill/1/edit', { 'lines[2].sku': 'd' });
    expect(writes()).toHaveLength(1);
    expect(outcomeOf(await save('/bill/1/edit', { 'lines[3].sku': 'e' }, 'lines[0].$down', 'lines.$add'))).toEqual([
      303,
    ]);
    expect(await sql('SELECT sku, place FROM line ORDER BY place')).toEqual(
      ['a', 'b', 'd', 'e'].map((sku, place) => ({ sku, place })),
    );
  });

  test('without an order no row can be moved, by a button or by a post', async () => {
    const { page, post, writes } = await startBill();
    const html = await page('/bill/1/edit');
    expect(html).not.toMatch(/data-ef-command="(up|down)"|data-ef-drag/);
    writes();
    const moved = html.replace(/(name="lines.index" value=)"([02])"/g, (_, start, key) => `${start}"${2 - key}"`);
    expect([(await post('/bill/1/edit', moved)).status, writes()]).toEqual([303, []]);
  });

  test('a unique value passes from a removed row to a new one, and a taken one is told at its row', async () => {
    const { save, column, post } = await startBill();
    expect(outcomeOf(await save('/bill/1/edit', { 'lines[2].sku': 'a' }, 'lines[0].$remove', 'lines.$add'))).toEqual([
      303,
    ]);
    const refused = await save(
      '/bill/1/edit',
      { name: 'New', 'lines[3].sku': 'z', 'lines[4].sku': 'b' },
      'lines.$add',
      'lines.$add',
    );
    expect(outcomeOf(refused)).toEqual([422, expect.stringMatching(/Row 5.*Sku: .*another record has this/)]);
    expect([await column('SELECT name FROM bill'), await column('SELECT sku FROM line ORDER BY id')]).toEqual([
      ['Bill'],
      ['b', 'c', 'a'],
    ]);
    expect(outcomeOf(await post('/bill/1/edit', refused.text, { 'lines[4].sku': 'y' }))).toEqual([303]);
    expect(await column('SELECT sku FROM line ORDER BY id')).toEqual(['b', 'c', 'a', 'z', 'y']);
  });

  test("a new row does not take over another tenant's row of that key, and values marks each new row", async () => {
    const tenant = { ...name, field: false };
    const Part = entity('Part', {
      code: { ...name, primary: true },
      name,
      tenant,
      kit: { to: () => Kit, field: false },
    });
    const Kit: any = entity('Kit', { name, tenant, parts: many(() => Part, 'kit') });
    const store = { where: { tenant: 'ours' }, values: async () => ({ tenant: 'ours' }) };
    const { sql, save, post } = await serve(kind, [Kit, Part], { tables: { kit: { store } } });
    await sql(`INSERT INTO kit (name, tenant) VALUES ('Theirs', 'theirs')`);
    await sql(`INSERT INTO part VALUES ('A', 'Bolt', 'theirs', 1)`);
    const refused = await save(
      '/kit/new',
      { name: 'Ours', 'parts[0].code': 'A', 'parts[0].name': 'Nut' },
      'parts.$add',
    );
    expect(outcomeOf(refused)).toEqual([422, expect.stringMatching(/Code: .*another record has this/)]);
    await post('/kit/new', refused.text, { 'parts[0].code': 'B' });
    expect(
      await sql(
        'SELECT part.name, part.tenant, kit.tenant AS of_kit FROM part JOIN kit ON kit.id = "kitId" ORDER BY code',
      ),
    ).toEqual([
      { name: 'Bolt', tenant: 'theirs', of_kit: 'theirs' },
      { name: 'Nut', tenant: 'ours', of_kit: 'ours' },
    ]);
  });

  test('a foreign key that is a field beside its eager relation is saved and filtered', async () => {
    const Owner = entity('Owner', { name });
    const Pet = entity('Pet', {
      name,
      ownerId: { type: 'int', nullable: true },
      owner: { to: () => Owner, eager: true, field: false },
    });
    const { sql, save, cells } = await serve(kind, [Owner, Pet], { tables: { pet: { filters: ['ownerId'] } } });
    await sql(`INSERT INTO owner (name) VALUES ('Ada'), ('Bo')`);
    await sql(`INSERT INTO pet (name, "ownerId") VALUES ('Rex', 1), ('Tom', 1)`);
    await save('/pet/1/edit', { ownerId: 2 });
    expect(await cells('/pet?filter.ownerId.from=2')).toEqual(['Rex']);
    expect(outcomeOf(await save('/pet/1/edit', { ownerId: 9 }))).toEqual([
      422,
      expect.stringMatching(/^Owner id: .*linked/),
    ]);
  });

  test('a taken one-to-one is told at its field, and either side can pick the other', async () => {
    const Desk = entity('Desk', {
      name,
      user: { to: () => Clerk, kind: 'OneToOne', inverse: 'desk', field: Choices('clerk') },
    });
    const Clerk: any = entity('Clerk', {
      name,
      desk: { to: () => Desk, kind: 'OneToOne', inverse: 'user', join: true, field: Choices('desk') },
    });
    const { sql, save, column, writes } = await serve(kind, [Desk, Clerk]);
    await sql(`INSERT INTO desk (name) VALUES ('Window')`);
    await sql(`INSERT INTO clerk (name, "deskId") VALUES ('Ada', 1), ('Bo', NULL)`);
    expect([(await save('/clerk/2/edit')).status, writes()]).toEqual([303, []]);
    expect(outcomeOf(await save('/clerk/2/edit', { name: 'Bob', desk: 'Window' }))).toEqual([
      422,
      expect.stringMatching(/^Desk: .*another record/),
    ]);
    await save('/desk/1/edit', { user: 'Bo' });
    expect(await column('SELECT "deskId" FROM clerk ORDER BY id')).toEqual([null, 1]);
  });

  test('unticking a record never deletes it, and deleting a row leaves what it picked', async () => {
    const Tag = entity('Tag', { name });
    const Book = entity('Book', {
      name,
      tag: { to: () => Tag, cascade: true, field: Choices('tag') },
      shelf: { to: () => Shelf, nullable: false, field: false },
    });
    const Shelf: any = entity('Shelf', { name, books: many(() => Book, 'shelf', { field: Choices('book') }) });
    const { sql, save, column } = await serve(kind, [Tag, Book, Shelf]);
    await sql(`INSERT INTO tag (name) VALUES ('T')`);
    await sql(`INSERT INTO shelf (name) VALUES ('A'), ('B')`);
    await sql(`INSERT INTO book (name, "tagId", "shelfId") VALUES ('X', 1, 1)`);
    expect((await save('/shelf/1/edit', { books: [] })).status).toBe(422);
    await save('/shelf/2/edit', { books: ['1'] });
    expect(await column('SELECT "shelfId" FROM book')).toEqual([2]);
    await save('/book/1/delete');
    expect([await column('SELECT name FROM book'), await column('SELECT name FROM tag')]).toEqual([[], ['T']]);
  });

  test('a tree is loaded to any depth, and keeps its paths', async () => {
    const Topic: any = entity(
      'Topic',
      { name, parent: { orm: orm.TreeParent(), field: Choices('topic') }, children: { orm: orm.TreeChildren() } },
      { orm: orm.Tree('materialized-path') },
    );
    const { save, column, page } = await serve(kind, [Topic]);
    for (const [own, parent] of [
      ['a', ''],
      ['b', 'a'],
      ['c', 'b'],
      ['d', 'c'],
      ['e', ''],
    ])
      await save('/topic/new', { name: own, parent });
    expect(dom(await page('/topic/1/edit')).value('children[0].children[0].children[0].name')).toBe('d');
    await save('/topic/3/edit', { parent: 'e' });
    expect(await column('SELECT mpath FROM topic ORDER BY id')).toEqual(['1.', '1.2.', '5.3.', '5.3.4.', '5.']);
  });

  test('rows that lead back to their record are loaded once', async () => {
    const Line = entity('Line', { name, bill: { to: () => Bill, inverse: 'lines' } });
    const Bill: any = entity('Bill', { name, lines: many(() => Line, 'bill') });
    const { sql, save, writes } = await serve(kind, [Bill, Line]);
    await sql(`INSERT INTO bill (name) VALUES ('Bill')`);
    await sql(`INSERT INTO line (name, "billId") VALUES ('a', 1), ('b', 1)`);
    expect([outcomeOf(await save('/bill/1/edit', { 'lines[1].name': 'c' })), writes().length]).toEqual([[303], 1]);
    expect([outcomeOf(await save('/line/1/edit', { 'bill.name': 'New' })), writes().length]).toEqual([[303], 1]);
  });

  test('a lazy relation is refused as a field, and harms nothing as a mere property', async () => {
    const Owner = entity('Owner', { name });
    const pet = (field: any) => entity('Pet', { name, owner: { to: () => Owner, lazy: true, field } });
    await expect(serve(kind, [Owner, pet(Choices('owner'))])).rejects.toThrow(/Pet.owner is a lazy relation/);
    const { save } = await serve(kind, [Owner, pet(false)]);
    expect([
      (await save('/pet/new', { name: 'Rex' })).status,
      (await save('/pet/1/edit', { name: 'Max' })).status,
    ]).toEqual([303, 303]);
  });

  test('a lookup counts rows and not their eager children, and takes a number for its label', async () => {
    const Part = entity('Part', { kit: { to: () => Kit, field: false } });
    const Kit: any = entity('Kit', { name: 'int', parts: many(() => Part, 'kit', { eager: true, field: false }) });
    const { sql, agent } = await serve(kind, [Kit, Part], { only: [] });
    await sql('INSERT INTO kit (name) VALUES (11), (12), (13), (14), (15)');
    await sql(`INSERT INTO part ("kitId") VALUES ${Array.from({ length: 1500 }, (_, at) => `(${(at % 5) + 1})`)}`);
    expect((await agent.get('/_forms/lookups/kit?term=1')).body.map(({ label }: any) => label)).toEqual([
      '11',
      '12',
      '13',
      '14',
      '15',
    ]);
  });
});
