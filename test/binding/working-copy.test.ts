import { DataType, Field, Key, ReadOnly, Scaffold } from 'express-editorfor';
import { expect, test } from 'vitest';
import { forms, make } from '../support/html.js';

class State {
  name = 'old';
}
const SLOT = Symbol();

class OverPlain {
  data = { inner: { name: 'old' } };
  @Field() get name() {
    return this.data.inner.name;
  }
  set name(value) {
    this.data.inner.name = value;
  }
}
class OverInstance {
  state = new State();
  @Field() get name() {
    return this.state.name;
  }
  set name(value) {
    this.state.name = value;
  }
}
class OverMap {
  [SLOT] = new Map([['name', 'old']]);
  @Field() get name() {
    return this[SLOT].get('name')!;
  }
  set name(value) {
    this[SLOT].set('name', value);
  }
}
class OverPrivate {
  #data = { name: 'old' };
  @Field() get name() {
    return this.#data.name;
  }
  set name(value) {
    this.#data.name = value;
  }
}
class OverOpaque {
  inner = new OverPrivate();
  @Field() get name() {
    return this.inner.name;
  }
  set name(value) {
    this.inner.name = value;
  }
}

test.each([OverPlain, OverInstance, OverMap, OverPrivate, OverOpaque])(
  'a setter of $name writes to the copy alone',
  async (Model) => {
    const stored = make<any>(Model, { name: 'stored' });
    expect([(await forms.bind(stored, 'name=new')).model.name, stored.name]).toEqual(['new', 'stored']);
    expect((await forms.bind(stored, '')).model.name).toBe('stored');
  },
);

test('what the form does not offer is copied too, but a service is shared', async () => {
  class Service {}
  class Line {
    @Field() qty = 1;
  }
  class Order {
    @ReadOnly() @Field([() => Line]) lines = [new Line()];
    @Scaffold({ edit: false }) made = new Date(0);
    @Field() due = new Date(0);
    audit = { entries: ['made'] };
    service?: Service;
  }
  const stored = make(Order, { service: new Service() });
  const { model } = await forms.bind(stored, '');
  expect(model.service).toBe(stored.service);
  model.lines[0]!.qty = 2;
  model.made.setTime(1);
  model.due.setTime(1);
  model.audit.entries.push('edited');
  expect(stored).toEqual(make(Order, { service: stored.service }));
});

test('a key on a getter over a private member keeps the stored id', async () => {
  class Row {
    #id: number;
    constructor(id = 0) {
      this.#id = id;
    }
    @Key() get id() {
      return this.#id;
    }
    @Field() name = '';
  }
  expect((await forms.bind(new Row(7), 'name=a')).model.id).toBe(7);
});

test('a form as JSON or in a log holds no password', async () => {
  class Login {
    @DataType('Password') pin = 'stored-pin';
  }
  class User {
    @Field() name = 'a';
    @DataType('Password') password = '';
    @Field([() => Login]) logins = [new Login()];
  }
  const form = await forms.bind(new User(), 'password=typed-secret');
  expect(JSON.parse(JSON.stringify(form))).toEqual({
    model: { name: 'a', logins: [{}] },
    errors: {},
    changed: ['password'],
  });
  expect((await import('node:util')).inspect(form)).not.toContain('typed-secret');
  expect(form.model.password).toBe('typed-secret');
});
