import { defineModel, Field, mapOf, ReadOnly, ReadOnlyIf, Required } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import mongoose from 'mongoose';
import { expect, test, vi } from 'vitest';
import { editor, forms } from '../support/html.js';

// There is no server here: documents are hydrated, and what `save` hands the driver is recorded.

class Address {
  @Field() city = '';
}
class Line {
  @Field() qty = 1;
  @ReadOnly() price = 0;
}

function orderModel(name: string, decoratesSubdocuments: boolean) {
  const schema = new mongoose.Schema(
    {
      name: String,
      email: String,
      locked: Boolean,
      tags: [String],
      fees: { type: Map, of: Number },
      address: { city: String, zip: String },
      billing: new mongoose.Schema({ city: String, zip: String }),
      lines: [{ qty: Number, price: Number, cost: Number }],
    },
    { autoCreate: false, autoIndex: false, bufferCommands: false },
  );
  const Order: any = mongoose.model(name, schema);
  const Row = decoratesSubdocuments
    ? defineModel((schema.path('lines') as any).Constructor, { qty: Field(Number), price: [Field(Number), ReadOnly()] })
    : Line;
  return defineModel(Order, {
    name: [Field(String), Required()],
    locked: Field(Boolean),
    email: [Field(String), ReadOnlyIf('locked')],
    tags: Field([String]),
    fees: Field(mapOf(Number)),
    address: Field(() => Address),
    billing: Field(() => Address),
    lines: Field([() => Row]),
  });
}

const id = (digit: number) => new mongoose.Types.ObjectId(String(digit).repeat(24));
const row = () => ({
  _id: id(1),
  name: 'Old',
  email: 'old@example.com',
  locked: true,
  tags: ['a'],
  fees: { eur: 1 },
  address: { city: 'Bern', zip: '3011' },
  billing: { _id: id(2), city: 'Oslo', zip: '0150' },
  lines: [3, 4].map((digit) => ({ _id: id(digit), qty: 1, price: digit, cost: digit * 10 })),
});

test.each([
  ['classes of their own', orderModel('Plain', false)],
  ["Mongoose's class", orderModel('Decorated', true)],
])('with subdocuments described by %s, the document stays as it is and the copy saves', async (_, Order) => {
  const update = vi.spyOn(Order.collection, 'updateOne').mockResolvedValue({ matchedCount: 1 });
  const stored = Order.hydrate(row());
  const page = await editor(stored);
  const untouched = await forms.bind<any>(stored, submit(page));
  expect([untouched.errors, untouched.changed, untouched.model.modifiedPaths()]).toEqual([{}, [], []]);

  const changes = {
    name: 'New',
    locked: false,
    'tags[0]': 'b',
    'fees[0].Value': 2,
    'address.city': 'Thun',
    'billing.city': 'Bergen',
    'lines[1].qty': 5,
  };
  const form = await forms.bind<any>(stored, submit(page, changes).replace('old%40', 'new%40'));
  expect(form.errors).toEqual({});
  await form.model.save();
  const expected = {
    ...row(),
    name: 'New',
    locked: false,
    tags: ['b'],
    fees: { eur: 2 },
    address: { city: 'Thun', zip: '3011' },
    billing: { ...row().billing, city: 'Bergen' },
    lines: [row().lines[0], { ...row().lines[1], qty: 5 }],
  };
  const written = Order.hydrate(row()).set((update.mock.calls[0] as any)[1].$set);
  expect(JSON.parse(JSON.stringify(written))).toEqual(JSON.parse(JSON.stringify(expected)));

  untouched.model.lines[0].qty = 9;
  untouched.model.tags.push('z');
  untouched.model.fees.set('usd', 1);
  untouched.model.billing.city = untouched.model.address.city = 'Elsewhere';
  expect([JSON.parse(JSON.stringify(stored)), stored.modifiedPaths()]).toEqual([JSON.parse(JSON.stringify(row())), []]);
  expect(untouched.model.directModifiedPaths()).toEqual(
    expect.arrayContaining(['lines.0.qty', 'tags', 'billing.city']),
  );
});

test('applyTo marks only the paths that the post changed', async () => {
  const stored = orderModel('Applied', false).hydrate(row());
  const form = await forms.bind<any>(
    stored,
    submit(await editor(stored), { 'address.city': 'Thun', 'lines[1].qty': 5 }),
  );
  expect(form.applyTo(stored).$getChanges()).toEqual({ $set: { 'address.city': 'Thun', 'lines.1.qty': 5 } });
});

test('applyTo takes a list of texts that a post changed and the handler put back', async () => {
  const stored = orderModel('Restored', false).hydrate(row());
  const form = await forms.bind<any>(stored, submit(await editor(stored), { 'tags[0]': 'b' }));
  form.model.tags[0] = 'a';
  expect([...form.applyTo(stored).tags]).toEqual(['a']);
});
