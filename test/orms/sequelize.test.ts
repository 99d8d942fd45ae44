import { defineModel, Field, Key, ReadOnlyIf, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { editor, forms } from '../support/html.js';
import { editApp, post } from '../support/http.js';
import { startPostgres } from '../support/postgres.js';

const { url, rows } = await startPostgres();
const statements: string[] = [];
const sequelize = new Sequelize(url, {
  pool: { max: 1 },
  define: { timestamps: false },
  logging: (sql) => statements.push(sql),
});
afterAll(() => sequelize.close());

class Settings {
  @Field() colour = '';
}
class Task extends Model<any> {}
class Account extends Model<any> {}
Task.init({ title: DataTypes.STRING }, { sequelize, modelName: 'task' });
Account.init(
  { name: DataTypes.STRING, email: DataTypes.STRING, locked: DataTypes.BOOLEAN, settings: DataTypes.JSONB },
  { sequelize, modelName: 'account' },
);
Account.hasMany(Task, { as: 'tasks' });
defineModel(Task as any, { id: [Key(), Field(Number)], title: Field(String) });
defineModel(Account as any, {
  name: [Field(String), Required()],
  locked: Field(Boolean),
  email: [Field(String), ReadOnlyIf('locked')],
  settings: Field(() => Settings),
  tasks: Field([() => Task]),
});

const load = (): Promise<any> => Account.findByPk(1, { include: 'tasks', order: [['tasks', 'id', 'ASC']] });

beforeEach(async () => {
  await sequelize.sync({ force: true });
  const tasks = [{ title: 'one' }, { title: 'two' }];
  await Account.create(
    { name: 'Old', email: 'old@example.com', locked: true, settings: { colour: 'red' }, tasks },
    { include: 'tasks' },
  );
});

const CHANGES = 'name=New&locked=false&email=new@example.com&settings.colour=blue';

test('no post changes the instance or unlocks a field, and the copy saves', async () => {
  const stored = await load();
  const before = JSON.stringify(stored);
  await post(editApp(() => stored).agent, '/edit', `_csrf=a.b&${CHANGES}&tasks[0].id=2&tasks[0].title=x`).expect(403);
  const form = await forms.bind<any>(stored, CHANGES);
  expect([form.errors, form.changed]).toEqual([{}, ['name', 'locked', 'settings.colour']]);
  expect([JSON.stringify(stored), stored.changed(), stored.tasks[1].changed()]).toEqual([before, false, false]);
  await form.model.save();
  expect(await rows('SELECT * FROM accounts')).toEqual([
    { id: 1, name: 'New', email: 'old@example.com', locked: false, settings: { colour: 'blue' } },
  ]);
});

test('an untouched form saves nothing', async () => {
  const stored = await load();
  const form = await forms.bind<any>(stored, submit(await editor(stored)));
  statements.length = 0;
  await form.model.save();
  expect([form.isValid, form.changed, statements]).toEqual([true, [], []]);
});

test('save refuses to pass over changed rows, and names the way', async () => {
  const stored = await load();
  const { model } = await forms.bind<any>(stored, submit(await editor(stored), { 'tasks[1].title': 'edited' }));
  await expect(model.save()).rejects.toThrow('save({ fields');
  await model.tasks[1].save();
  await model.save({ fields: ['name'] });
  expect(await rows('SELECT title FROM tasks ORDER BY id')).toEqual([{ title: 'one' }, { title: 'edited' }]);
  expect(stored.tasks[1].title).toBe('two');
});

test('a form bound to the class inserts', async () => {
  await (await forms.bind<any>(Account, 'name=Second')).model.save();
  expect(await rows('SELECT name FROM accounts ORDER BY id')).toEqual([{ name: 'Old' }, { name: 'Second' }]);
});

test('applyTo writes to the instance, its JSON column and its rows', async () => {
  const stored = await load();
  const form = await forms.bind<any>(
    stored,
    submit(await editor(stored), { name: 'New', 'settings.colour': 'blue', 'tasks[0].title': 'edited' }),
  );
  await form.applyTo(stored).save();
  await Promise.all(stored.tasks.map((task: any) => task.save()));
  expect(await rows('SELECT name, settings FROM accounts')).toEqual([{ name: 'New', settings: { colour: 'blue' } }]);
  expect(await rows('SELECT title FROM tasks ORDER BY id')).toEqual([{ title: 'edited' }, { title: 'two' }]);
});
