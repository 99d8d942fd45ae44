import { AutoComplete, Choices, createForms, Field, Length } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { columnsOf, typeormLookup } from 'express-editorfor/typeorm';
import supertest from 'supertest';
import * as orm from 'typeorm';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { dom, editor, make } from '../support/html.js';
import { editApp } from '../support/http.js';
import { startPostgres } from '../support/postgres.js';

@orm.Entity()
class Department {
  @orm.PrimaryGeneratedColumn() @Field() id!: any;
  @orm.Column('text') name!: string;
}

@orm.Entity()
class Course {
  @orm.PrimaryGeneratedColumn() @Field() id!: any;
  @orm.Column('varchar', { length: 8 }) @Field() title!: any;
  @orm.Column('varchar', { length: 8, default: '' }) @Length({ max: 4 }) room!: any;
  @orm.Column('int') @Field() credits!: any;
  @orm.Column('text', { nullable: true }) @Field() notes!: any;
  @orm.Column('decimal', { precision: 6, scale: 3, nullable: true }) @Field() fee!: any;
  @orm.Column('enum', { enum: ['fall', 'spring'], default: 'fall' }) @Field() term!: any;
  @orm.Column('boolean') @Field() isOpen!: any;
  @orm.VersionColumn() @Field() version!: any;
  @orm.Column('text', { default: 'x' }) secret!: string;
  @orm.ManyToOne(() => Department, { nullable: false }) @Choices('departments') department!: any;
  @orm.ManyToMany(() => Department) @orm.JoinTable() @AutoComplete('departments') partners!: any;
  @orm.OneToMany(
    () => Lesson,
    (lesson) => lesson.course,
    { cascade: true },
  )
  @Field()
  lessons!: any;
}

@orm.Entity()
class Lesson {
  @orm.PrimaryGeneratedColumn() @Field() id!: any;
  @orm.Column('text') @Field() topic!: any;
  @orm.ManyToOne(() => Department, { nullable: true }) @Choices('departments') host!: any;
  @orm.ManyToOne(() => Course, { orphanedRowAction: 'delete' }) course!: any;
}

@orm.Entity()
class Odd {
  @orm.PrimaryColumn('text') @Field() code!: any;
  @orm.Column('bytea') @Field() blob!: any;
}

const { url, rows } = await startPostgres();
const statements: string[] = [];
const logger = Object.assign(new orm.SimpleConsoleLogger(), { logQuery: (sql: string) => statements.push(sql) });
const source = await new orm.DataSource({
  type: 'postgres',
  url,
  poolSize: 1,
  entities: [Department, Course, Lesson, Odd],
  synchronize: true,
  installExtensions: false,
  logger,
}).initialize();
afterAll(() => source.destroy());

const courses = source.getRepository(Course);
const options = {
  conventions: [columnsOf(source)],
  lookups: { departments: typeormLookup(source.getRepository(Department), { label: 'name' }) },
};
const forms = createForms({ ...options, locale: 'de' });
const load = () =>
  courses.findOneOrFail({
    where: {},
    relations: { department: true, partners: true, lessons: { host: true } },
    order: { lessons: { id: 'ASC' } },
  } as any);
const writes = () =>
  statements.filter((sql) => /^(INSERT|UPDATE|DELETE)/.test(sql)).map((sql) => /^\w+(?: \w+)? "\w+"/.exec(sql)![0]);

beforeEach(async () => {
  await rows('TRUNCATE department, course, lesson RESTART IDENTITY CASCADE');
  await rows(`INSERT INTO department (name) VALUES ('Physics'), ('100% Art')`);
  await rows(
    `INSERT INTO course (title, credits, notes, fee, "isOpen", version, "departmentId") VALUES ('Optics', 5, 'n', 12.5, true, 1, 1)`,
  );
  await rows(`INSERT INTO lesson (topic, "courseId", "hostId") SELECT 't' || n, 1, 1 FROM generate_series(1, 50) n`);
  statements.length = 0;
});

test('a column gives a field its type and rules, and ours win', async () => {
  const { errors } = await forms.bind(
    await load(),
    'title=too+long+by+far&room=12345&credits=&fee=1234&term=&department=9&version=7&secret=y',
    { locale: 'en' },
  );
  expect(errors).toEqual({
    title: ['Enter at most 8 characters'],
    room: ['Enter at most 4 characters'],
    credits: ['Fill in this field'],
    fee: [expect.stringContaining('at most 3 before')],
    term: ['Choose an option'],
    department: ['Choose one of the options listed'],
  });
  await expect(forms.html(new Odd())).rejects.toThrow(/Odd.blob is a column of type bytea.*@Binder/);
});

test('one edited row is one UPDATE, and fifty selects are one query a page and one a post', async () => {
  const course = await load();
  statements.length = 0;
  const page = await editor(course, forms);
  const form = await forms.bind(course, submit(page, { 'lessons[1].topic': 'edited' }));
  expect(statements.filter((sql) => sql.includes('"department"'))).toHaveLength(2);
  expect(form.changed).toEqual(['lessons[1].topic']);
  await courses.save(form.applyTo(course));
  expect(writes()).toEqual(['UPDATE "lesson"']);
  expect(await rows('SELECT topic FROM lesson WHERE id = 2')).toEqual([{ topic: 'edited' }]);
});

test('decimals, cleared columns and relations are saved as they were meant', async () => {
  const course = await load();
  const changes = { fee: '13,500', notes: '', department: '100% Art', partners: '100%', 'lessons[0].host': '' };
  const draft = await forms.bind(
    course,
    submit(await editor(course, forms), changes, { button: 'lessons[1].$remove' }).replace('100%25&', '100%25+art&'),
  );
  const form = await forms.bind(course, submit(await editor(draft, forms)));
  await courses.save(form.applyTo(course));
  expect(await rows('SELECT fee, notes, "departmentId", secret FROM course')).toEqual([
    { fee: '13.500', notes: null, departmentId: 2, secret: 'x' },
  ]);
  expect(await rows('SELECT id, "hostId" FROM lesson WHERE id < 4 ORDER BY id')).toEqual([
    { id: 1, hostId: null },
    { id: 3, hostId: 1 },
  ]);
  expect((await load()).partners).toEqual([{ id: 2, name: '100% Art' }]);
});

test('a new entity takes the defaults of the columns that were left blank', async () => {
  const body = submit(await editor(new Course(), forms), { title: 'New', credits: 1, department: 'Physics' });
  await courses.save((await forms.bind(Course, body)).applyTo(new Course()));
  expect(await rows(`SELECT room, term, "isOpen" FROM course WHERE title = 'New'`)).toEqual([
    { room: '', term: 'fall', isOpen: false },
  ]);
});

test('a lookup takes a term as text, gives no entity away, and finds nothing for a key that cannot be one', async () => {
  const { app } = editApp(() => ({}), options);
  expect((await supertest(app).get('/_forms/lookups/departments?term=%25')).body).toEqual([
    { value: 2, label: '100% Art' },
  ]);
  for (const key of ['abc', '99999999999'])
    expect((await forms.bind(await load(), `partners=${key}`, { locale: 'en' })).errors.partners).toEqual([
      expect.stringContaining('Nothing matches'),
    ]);
  expect(
    dom((await forms.html(make(Course, { department: { id: 1 } }))).displayFor('department')).$$('body')[0].textContent,
  ).toBe('Physics');
});
