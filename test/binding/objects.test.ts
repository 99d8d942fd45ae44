import { Choices, DataType, Field, HiddenInput, Key, mapOf, OneOf, ReadOnly, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { display, dom, editor, forms, make, single } from '../support/html.js';

class Address {
  @Field() street = '';
  @Required() city = '';
  @Field() isFlat = false;
}
const home = () => make(Address, { street: 'Old', city: 'Bern' });

describe('a nested object', () => {
  class Person {
    @Required() @Field(() => Address) address?: Address;
    @Field(() => Address) home: Address | null = null;
  }

  test('changes only where the post says, and never in the stored instance', async () => {
    const stored = make(Person, { address: home(), home: home() });
    const form = await forms.bind(stored, 'home.street=New');
    expect(form.model.home).toStrictEqual(make(Address, { street: 'New', city: 'Bern' }));
    expect([form.changed, stored.home?.street]).toEqual([['home.street'], 'Old']);
    expect(form.model.address).not.toBe(stored.address);
  });

  test('that is required is an error at the object when missing, and at its field when blank', async () => {
    expect(Object.keys((await forms.bind(Person, '')).errors)).toEqual(['address']);
    expect(Object.keys((await forms.bind(Person, submit(await editor(new Person())))).errors)).toEqual([
      'address.city',
    ]);
  });

  test('that is optional stays empty with every input blank, and is validated once one is filled', async () => {
    const page = await editor(make(Person, { address: home() }));
    expect(await forms.bind(Person, submit(page))).toMatchObject({ isValid: true, model: { home: null } });
    expect(Object.keys((await forms.bind(Person, submit(page, { 'home.isFlat': true }))).errors)).toEqual([
      'home.city',
    ]);
    expect(dom(page).$('#home_city').hasAttribute('required')).toBe(false);
  });

  test.each([['home.street=&home.city=&home.isFlat=false'], [{ home: null }]])(
    'that is optional is emptied by %j',
    async (source) => {
      const form = await forms.bind(make(Person, { address: home(), home: home() }), source);
      expect(form).toMatchObject({ isValid: true, changed: ['home'], model: { home: null } });
    },
  );

  test('binds under a prefix, and only where asked', async () => {
    const form = await forms.bind(Address, 'a.b.street=1&a[b][city]=2&street=3', {
      prefix: 'a.b',
      only: [(m) => m.street],
    });
    expect(form).toMatchObject({ isValid: true, model: { street: '1', city: '' } });
    expect(dom(await editor(form)).attributes('input', 'name')).toEqual(['a.b.street']);
    expect(
      (await forms.bind(Person, 'ADDRESS.City=1&address.street=2&home.city=3', { only: ['address.city'] })).changed,
    ).toEqual(['address', 'address.city']);
  });
});

test('models that refer to each other load, render, bind and end', async () => {
  class Order {
    @Key() id = 1;
    @Field(() => Customer) customer?: object;
  }
  class Customer {
    @Field() name = 'Ada';
    @Field([() => Order]) orders: Order[] = [];
  }
  const order = new Order();
  order.customer = make(Customer, { orders: [order] });
  const form = await forms.bind(order, submit(await editor(order), { 'customer.name': 'Grace' }));
  expect(form.changed).toEqual(['customer.name']);
  expect((form.model.customer as Customer).orders[0]).toBe(form.model);
  expect(await display(order)).toContain('Ada');
  expect(dom(await editor(new Order())).value('customer.name')).toBe('Ada');
});

describe('OneOf', () => {
  let made = 0;
  class Device {
    @ReadOnly() serial = '';
    @Required() name = '';
  }
  class Server extends Device {
    @Field() cores = 1;
  }
  class Disk extends Device {
    @Required() @Field(Number) size?: number;
  }
  class Secret extends Device {
    count = made++;
  }
  class Rack {
    @OneOf({ server: () => Server, disk: () => Disk }) main?: Device;
    @Field([() => Device]) @OneOf({ server: () => Server, disk: () => Disk }) spares: Device[] = [];
  }
  const stored = () =>
    make(Rack, { main: make(Server, { serial: 'S1', name: 'web' }), spares: [make(Disk, { name: 'd', size: 2 })] });

  test('offers the types and draws the fields of the one it holds', async () => {
    const page = dom(await editor(stored()));
    expect(page.texts('[name="main.$type"] option')).toEqual(['Not set', 'Server', 'Disk']);
    expect([page.value('main.cores'), page.value('main.size'), page.value('spares[0].size')]).toEqual([
      '1',
      undefined,
      '2',
    ]);
  });

  test('binds to the subclass, in lists too', async () => {
    const { model } = await forms.bind(Rack, {
      main: { $type: 'disk', size: 1 },
      spares: [{ $type: 'server', cores: 4 }],
    });
    expect([model.main, ...model.spares]).toStrictEqual([make(Disk, { size: 1 }), make(Server, { cores: 4 })]);
  });

  test('changes type without a script, keeping what both types have', async () => {
    const draft = await forms.bind(
      stored(),
      submit(await editor(stored()), { 'main.$type': 'disk' }, { button: 'main.$change' }),
    );
    expect([draft.isValid, draft.errors]).toEqual([false, {}]);
    const form = await forms.bind(stored(), submit(await editor(draft), { 'main.size': 8 }));
    expect(form.model.main).toStrictEqual(make(Disk, { serial: 'S1', name: 'web', size: 8 }));
  });

  test.each(['Secret', 'Device', 'constructor', '__proto__'])(
    'refuses the type %s, and makes no class',
    async (name) => {
      const form = await forms.bind(Rack, `main.$type=${name}&main.name=a&spares[0].$type=${name}`);
      expect([Object.keys(form.errors), form.model.main, made]).toEqual([['main', 'spares[0]'], undefined, 0]);
      expect(dom(await editor(form)).$$('select[aria-invalid]')).toHaveLength(2);
      expect(Secret.name).toBe('Secret');
    },
  );
});

describe('a dictionary', () => {
  class Prices {
    @Field(mapOf(Number)) prices: Record<string, number> = { eur: 1, chf: 2 };
  }
  const bound = async (source: any) => (await forms.bind(Prices, source)).model.prices;

  test('takes single entries, or pairs that replace it', async () => {
    expect(await bound('prices[eur]=5&prices[a.b]=6&prices[__proto__]=7')).toEqual({ eur: 5, chf: 2, 'a.b': 6 });
    expect(await bound({ prices: { usd: 3, chf: null } })).toEqual({ eur: 1, usd: 3 });
    expect(await bound('prices[0].Key=usd&prices[0].Value=3&prices[1].key=eur&prices[1].value=4')).toEqual({
      usd: 3,
      eur: 4,
    });
    expect(await bound('prices=')).toEqual({});
  });

  test('shows a wrong value, a taken key and a blank key again, each with its error', async () => {
    const form = await forms.bind(
      Prices,
      submit(await editor(new Prices()), { 'prices[0].Value': 'x', 'prices[1].Key': 'eur' }),
    );
    expect(Object.keys(form.errors)).toEqual(['prices[eur]', 'prices[eur].Key']);
    const page = dom(await editor(form));
    expect(page.attributes('input[type=text]', 'value')).toEqual(['eur', 'x', 'eur', '2']);
    expect(dom((await forms.html(form)).validationSummary()).attributes('a', 'href')).toHaveLength(2);
    expect(Object.values((await forms.bind(Prices, 'prices[0].Key=&prices[0].Value=1')).errors)).toEqual([
      ['Fill in this field'],
    ]);
  });

  test('gains a row by its button', async () => {
    const draft = await forms.bind(Prices, submit(await editor(new Prices()), {}, { button: 'Add' }));
    expect(await bound(submit(await editor(draft), { 'prices[2].Key': 'a]b', 'prices[2].Value': 3 }))).toEqual({
      eur: 1,
      chf: 2,
      'a]b': 3,
    });
  });

  test('of objects stays a Map when it starts as one', async () => {
    const Model = single(new Map([['a', home()]]), Field(mapOf(() => Address)));
    expect((await forms.bind(Model, 'x[a].street=New')).model.x).toEqual(
      new Map([['a', make(Address, { street: 'New', city: 'Bern' })]]),
    );
    expect((await forms.html(new Model())).nameFor((m) => m.x.a.city)).toBe('x[a].city');
  });
});

test('hiddenFor carries a whole object to the next step, without its password', async () => {
  class Step {
    @HiddenInput() count = 0;
    @DataType('Password') password = '';
    @Field(Date) @DataType('DateTime') at?: Date;
    @Choices(['a', 'b']) roles: string[] = [];
    @Field([() => Address]) places: Address[] = [];
    @Field(mapOf([Number])) scores = {};
  }
  const values = {
    count: 1.5,
    at: new Date('2024-11-03T09:30:00.123Z'),
    roles: ['b'],
    places: [home()],
    scores: { a: [1, 2] },
  };
  const region = { locale: 'de', timeZone: 'America/Los_Angeles' };
  const markup = (await forms.html(make(Step, { ...values, password: 'secret' }), undefined, region)).hiddenFor(
    (m) => m,
  );
  expect((await forms.bind(Step, submit(markup), region)).model).toStrictEqual(make(Step, values));
  expect(dom(markup).$$('input:not([type=hidden])')).toEqual([]);
});
