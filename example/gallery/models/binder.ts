import { Alias, Binder, Display, InputError, Required } from 'express-editorfor';

@Binder<Money>({
  parse(text) {
    const [, amount, currency] = /^(\d{1,9}(?:\.\d\d)?) ?([a-z]{3})$/i.exec(text) ?? [];
    if (!currency) throw new InputError('Enter an amount and a currency, like 12.50 EUR');
    return new Money(Math.round(Number(amount) * 100), currency.toUpperCase());
  },
  format: ({ cents, currency }) => `${(cents / 100).toFixed(2)} ${currency}`,
})
class Money {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}
}

const WAREHOUSES = [{ code: 'ZRH' }, { code: 'LCJ' }];

export class Transfer {
  @Alias('amt') amount = new Money(1250, 'EUR');

  @Display({ description: 'ZRH or LCJ' })
  @Required()
  @Binder<{ code: string }>({
    async parse(text) {
      const found = WAREHOUSES.find(({ code }) => code === text.toUpperCase());
      if (!found) throw new InputError('No warehouse has this code');
      return found;
    },
    format: ({ code }) => code,
  })
  warehouse?: { code: string };
}
