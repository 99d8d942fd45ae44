import {
  AdditionalMetadata,
  AutoComplete,
  Choices,
  createForms,
  Display,
  DisplayIf,
  Email,
  Field,
  Length,
  ReadOnly,
  ReadOnlyIf,
  Required,
  RequiredIf,
  Scaffold,
  ShowIf,
  UIHint,
  When,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { display, dom, editor, forms, make } from '../support/html.js';

describe('ReadOnlyIf', () => {
  class Bank {
    @Required() iban = 'CH1';
    @Field() isJoint = true;
  }
  class Account {
    @Field() isExternal = true;
    @ReadOnlyIf('isExternal') @Email() email = 'not valid';
    @ReadOnlyIf('isExternal') active = true;
    @ReadOnlyIf('isExternal') @Choices(['a', 'b']) plan = 'b';
    @ReadOnlyIf('isExternal') @Choices(['a', 'b']) @UIHint('RadioList') radio = 'b';
    @ReadOnlyIf('isExternal') @Choices(['a', 'b']) roles = ['a'];
    @ReadOnlyIf('isExternal') @AutoComplete('countries') country = 'CH';
    @ReadOnlyIf('isExternal') bank = new Bank();
    @ReadOnlyIf('isExternal') @Field([() => Bank]) banks = [new Bank()];
  }
  const attack = 'isExternal=false&email=x@y.org&active=false&plan=a&radio=a&roles=b&country=ES&bank.iban=X&banks=';

  test('locks every kind of editor', async () => {
    const page = dom(await editor(new Account()));
    expect(page.attributes(':is(input,select,button):not([type=hidden],[readonly],[disabled])', 'name')).toEqual([
      'isExternal',
    ]);
  });

  test('keeps a locked checkbox, and all else, when the page is submitted, and validates none of it', async () => {
    const form = await forms.bind(new Account(), submit(await editor(new Account())));
    expect(form).toMatchObject({ isValid: true, changed: [], model: new Account() });
  });

  test('cannot be lifted by the post, in any content type', async () => {
    const json = { isExternal: false, email: 'x@y.org', active: false, bank: null, banks: [] };
    for (const source of [attack, json]) {
      expect((await forms.bind(new Account(), source)).model).toEqual(make(Account, { isExternal: false }));
    }
  });

  test('stays as it was before the post when the page is shown again', async () => {
    const unlocked = await forms.bind(new Account(), attack);
    const locked = await forms.bind(make(Account, { isExternal: false }), 'isExternal=true');
    expect(
      dom(await editor(unlocked))
        .$('#email')
        .hasAttribute('readonly'),
    ).toBe(true);
    expect(
      dom(await editor(locked))
        .$('#email')
        .hasAttribute('readonly'),
    ).toBe(false);
  });
});

describe('inside a row', () => {
  class Party {
    @Choices(['person', 'company', 'state']) kind = 'person';
    @DisplayIf({ kind: ['company', 'state'] }, 'Legal name', 'Full name') name = '';
    @RequiredIf({ kind: 'company' }) vat = '';
    @ShowIf({ kind: 'state' }) @Required() ministry = '';
    @When((party: Party) => party.kind === 'company', AdditionalMetadata('icon', 'factory'), Length({ max: 9 }))
    @Length({ max: 3 })
    code = '';
    @ReadOnlyIf('isSigned') terms = 'old';
    isSigned = false;
  }
  class Deal {
    @Field([() => Party]) parties = [make(Party, { isSigned: true }), make(Party, { kind: 'company' })];
  }

  test('conditions see the row', async () => {
    const html = await forms.html(new Deal());
    expect([0, 1].map((at) => html.displayNameFor((m) => m.parties[at]!.name))).toEqual(['Full name', 'Legal name']);
    expect([0, 1].map((at) => html.metadataFor(`parties[${at}].code`).additionalValues.icon)).toEqual([
      undefined,
      'factory',
    ]);
    expect([0, 1].map((at) => html.metadataFor(`parties[${at}].terms`).isReadOnly)).toEqual([true, false]);
  });

  test('and are judged on the bound values', async () => {
    const rows = [
      { kind: 'company', code: '12345', ministry: 'x', terms: 'new' },
      { kind: 'state', code: '12345', terms: 'new' },
    ];
    const form = await forms.bind(new Deal(), { parties: rows });
    expect(Object.keys(form.errors)).toEqual(['parties[0].vat', 'parties[1].ministry', 'parties[1].code']);
    expect(form.model.parties).toMatchObject([{ ministry: '', terms: 'old' }, { terms: 'new' }]);
  });
});

describe('ShowIf', () => {
  test('shows the questions whose ids are in a list given per request', async () => {
    const Asked = ShowIf((_, { field, request }) => (request as any).asked.includes(field.additionalValues.id));
    class Questionnaire {
      @Asked @AdditionalMetadata('id', 1) one = '';
      @Asked @AdditionalMetadata('id', 2) two = '';
    }
    const inputs = async (asked: number[]) =>
      dom((await forms.html(new Questionnaire(), { asked } as any)).editorForModel()).attributes('input', 'name');
    expect([await inputs([1]), await inputs([2])]).toEqual([['one'], ['two']]);
  });

  test('sends nothing of a field that the person cannot reveal', async () => {
    class Staff {
      isAdmin = false;
      @ShowIf('isAdmin') salary = 987654;
    }
    expect((await editor(new Staff())) + (await display(new Staff()))).not.toMatch(/987|alary/);
    expect((await forms.bind(Staff, 'isAdmin=true&salary=1')).model.salary).toBe(987654);
  });

  test('follows a chain in any order of declaration, and lets no fields vouch for each other', async () => {
    class Chain {
      @ShowIf('b') c = '';
      @ShowIf('a') b = false;
      @Field() a = false;
      @ShowIf('y') x = false;
      @ShowIf('x') y = false;
      @ShowIf({ b: false }) otherwise = '';
    }
    expect((await forms.bind(Chain, 'a=on&b=on&c=1&x=on&y=on&otherwise=1')).changed).toEqual(['c', 'b', 'a']);
    expect((await forms.bind(Chain, 'b=on&c=1&otherwise=1')).changed).toEqual(['otherwise']);
  });

  test('sees a value that a lookup resolved from typed text', async () => {
    class Tax {
      @ShowIf({ country: 'CH' }) canton = '';
      @AutoComplete('countries') country = '';
    }
    expect((await forms.bind(Tax, 'country=&country.label=switzerland&canton=ZH')).model).toEqual({
      canton: 'ZH',
      country: 'CH',
    });
  });
});

test('ReadOnly and Scaffold keep a field from being bound or validated, and tell edit from display', async () => {
  class Note {
    @ReadOnly() @Required() a = '';
    @Scaffold({ edit: false }) @Required() b = '';
    @Scaffold({ display: false }) c = '';
  }
  expect(await forms.bind(Note, 'a=1&b=1&c=1')).toMatchObject({ isValid: true, changed: ['c'] });
  expect(dom(await editor(new Note())).texts('label')).toEqual(['A', 'C']);
  expect(dom(await display(new Note())).texts('dt')).toEqual(['A', 'B']);
});

test('Scaffold takes the 0 and 1 of a setting from JavaScript as false and true', async () => {
  class Note {
    @Scaffold({ edit: 1 }) a = '';
    @Scaffold({ edit: 0 }) b = '';
  }
  expect((await forms.bind(Note, 'a=1&b=1')).model).toEqual({ a: '1', b: '' });
  expect(dom(await editor(new Note())).texts('label')).toEqual(['A']);
});

test('a label and a message may be functions of the model', async () => {
  class Pet {
    @Field() name = 'Rex';
    @Display({ name: (pet: Pet) => `Food for ${pet.name}` })
    @Required({ message: (pet: Pet) => `${pet.name} must eat` })
    food = '';
  }
  const form = await createForms().bind(Pet, 'name=Tom');
  expect(form.errors).toEqual({ food: ['Tom must eat'] });
  expect((await forms.html(form)).displayNameFor('food')).toBe('Food for Tom');
});
