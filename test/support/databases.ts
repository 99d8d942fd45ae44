import { randomBytes } from 'node:crypto';
import express from 'express';
import { Controller, createForms, crud, defineModel, Field, Use } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { columnsOf, typeormLookup, typeormStore } from 'express-editorfor/typeorm';
import Libsql from 'libsql';
import supertest from 'supertest';
import * as orm from 'typeorm';
import { inject, onTestFinished } from 'vitest';
import { dom } from './html.js';
import { listen, send } from './http.js';

const servers: Record<string, string> = inject('servers' as never) ?? {};

/** SQLite, and under `npm run test:databases` the two servers as well. */
export const DATABASES = ['sqlite', ...Object.keys(servers)];

async function connectionTo(kind: string) {
  if (kind === 'sqlite') return { type: 'better-sqlite3', database: ':memory:', driver: Libsql };
  const name = `test_${randomBytes(6).toString('hex')}`;
  const server = await new orm.DataSource({
    type: kind,
    url: `${servers[kind]}/${kind === 'postgres' ? kind : 'mysql'}`,
  } as any).initialize();
  await server.query(`CREATE DATABASE ${name}`);
  await server.destroy();
  return { type: kind, url: `${servers[kind]}/${name}` };
}

/**
 * An entity that is its own model. A property is a column's type or options, or a relation's with `to`. It is a field
 * unless it says `field: false`, and `field` may give its decorators.
 */
export function entity(name: string, properties: Record<string, any>, { base = Object, ...table }: any = {}): any {
  const Type = { [name]: class extends base {} }[name]!;
  const fields: any = {};
  const hasKey = base !== Object || Object.values(properties).some((each) => each.primary);
  for (const [property, given] of Object.entries({
    ...(hasKey ? {} : { id: { orm: orm.PrimaryGeneratedColumn() } }),
    ...properties,
  })) {
    const {
      field = Field(),
      orm: own,
      to,
      kind = 'ManyToOne',
      inverse,
      join,
      ...options
    } = (typeof given === 'string' ? { type: given } : given) as any;
    const relation = to && (inverse ? (orm as any)[kind](to, inverse, options) : (orm as any)[kind](to, options));
    const joining = join && (kind === 'ManyToMany' ? orm.JoinTable() : orm.JoinColumn(join === true ? {} : join));
    for (const decorate of [own ?? relation ?? orm.Column(options), joining ?? []].flat())
      decorate(Type.prototype, property);
    if (field) fields[property] = field;
  }
  for (const decorate of [table.entity ?? orm.Entity(name.toLowerCase()), table.orm ?? []].flat()) decorate(Type);
  return defineModel(Type, fields);
}

/** A new database with a table for each entity, until the test ends. */
export async function openDatabase(kind: string, entities: any[], options = {}) {
  const statements: string[] = [];
  const logger = Object.assign(new orm.SimpleConsoleLogger(), { logQuery: (sql: string) => statements.push(sql) });
  const source = await new orm.DataSource({
    ...(await connectionTo(kind)),
    entities,
    synchronize: true,
    logger,
    ...options,
  } as any).initialize();
  onTestFinished(() => source.destroy());
  /** Takes names in double quotes on every database. */
  const sql = (text: string, values?: unknown[]) =>
    source.query(kind === 'mariadb' ? text.replaceAll('"', '`') : text, values);
  const column = async (text: string) => (await sql(text)).map((row: object) => Object.values(row)[0]);
  const writes = () => statements.splice(0).filter((each) => /^(INSERT|UPDATE|DELETE)/.test(each));
  return { source, sql, column, statements, writes };
}

/** A `crud` for each entity at its name in lower case, and a lookup of that name for each that has a `name`. */
export async function serve(
  kind: string,
  entities: any[],
  { tables = {}, forms: settings = {}, connection = {}, only = entities, lookups: unnamed = [] }: any = {},
) {
  const database = await openDatabase(kind, entities, connection);
  const { source } = database;
  const faults: any[] = [];
  const nameOf = (Type: any) => Type.name.toLowerCase();
  const lookups = entities
    .filter((Type) => unnamed.includes(Type) || source.getMetadata(Type).findColumnWithPropertyName('name'))
    .map((Type) => [
      nameOf(Type),
      typeormLookup(source.getRepository<any>(Type), {
        label: unnamed.includes(Type) ? undefined : 'name',
        ...tables[nameOf(Type)]?.lookup,
      }),
    ]);
  const forms = createForms({
    conventions: [columnsOf(source)],
    lookups: Object.fromEntries(lookups),
    cache: true,
    onError: (error) => faults.push(error),
    ...settings,
  });
  const controllers = only.map((Type: any) => {
    const {
      guard = [],
      store,
      wrap = (each: any) => each,
      lookup: _,
      model = Type,
      ...options
    } = tables[nameOf(Type)] ?? {};
    @Controller(`/${nameOf(Type)}`)
    @Use(...guard)
    class Records extends crud(model, options) {}
    return new Records(wrap(typeormStore(source.getRepository(Type), store)));
  });
  const app = express().use(forms.router(...controllers), (error: any, _: any, response: any, __: any) => {
    faults.push(error);
    response.status(500).send(String(error.stack));
  });
  const agent = supertest.agent((await listen(app)).url);
  const page = async (url: string) => (await agent.get(url)).text;
  const post = (url: string, html: string, changes: any = {}, options = {}) =>
    send(agent, url, submit(html, changes, options));
  /** Opens a form, presses each button in turn, and then saves it with some changes. */
  const save = async (url: string, changes: any = {}, ...buttons: string[]) => {
    let html = await page(url);
    for (const button of buttons) html = (await post(url, html, {}, { button })).text;
    database.statements.length = 0;
    return post(url, html, changes);
  };
  const cells = async (url: string, selector = 'tbody td:first-child') => {
    const { status, text } = await agent.get(url);
    return status === 200 ? dom(text).texts(selector) : `${status} ${text}`;
  };
  return { ...database, forms, agent, faults, page, post, save, cells };
}

/** The status of a save, with any messages of its summary. */
export const outcomeOf = ({ status, text }: { status: number; text: string }) =>
  status === 500 ? [500, text] : [status, ...dom(text).texts('[data-ef-summary] li')];

/** Runs the rest of a test with the process in a time zone. */
export function useZone(zone: string) {
  const before = process.env.TZ;
  process.env.TZ = zone;
  onTestFinished(() => {
    process.env.TZ = before;
  });
}
