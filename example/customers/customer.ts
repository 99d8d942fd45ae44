import {
  AutoComplete,
  Choices,
  DataType,
  Display,
  DisplayFormat,
  Email,
  Field,
  Key,
  Length,
  MergeEdits,
  Phone,
  Range,
  ReadOnlyIf,
  Remote,
  Required,
} from 'express-editorfor';

export enum Tier {
  Standard = 'standard',
  Silver = 'silver',
  Gold = 'gold',
}

@MergeEdits()
export class Customer {
  @Key()
  id = 0;

  @Display({ description: 'As it should appear on invoices', group: 'Contact', width: 'half' })
  @Required()
  @Length({ max: 80 })
  @ReadOnlyIf('isExternal')
  name = '';

  @Display({ name: 'E-mail', description: 'Order confirmations go here', group: 'Contact', width: 'half' })
  @Required()
  @Email()
  @Remote('emailIsFree', { with: 'id', message: 'Another customer has this address. Enter a different one' })
  @ReadOnlyIf('isExternal')
  email = '';

  @Display({ group: 'Contact', width: 'third' })
  @Phone()
  phone = '';

  @Display({ prompt: 'Start typing', group: 'Contact', width: 'third' })
  @AutoComplete('countries')
  country = '';

  @Display({ prompt: 'Start typing', group: 'Contact', width: 'third' })
  @Field(Number)
  @AutoComplete('cities', { dependsOn: 'country' })
  city: number | null = null;

  @Display({ group: 'Account', width: 'half' })
  @Choices(Tier)
  tier = Tier.Standard;

  @Display({ name: 'Customer since', shortName: 'Since', group: 'Account', width: 'half' })
  @Field(Date)
  since: Date | null = null;

  @Display({ description: 'Leave it blank for payment in advance', group: 'Account' })
  @Field(Number)
  @DataType('Currency')
  @DisplayFormat({ currency: 'EUR', nullText: 'Pays in advance' })
  @Range({ min: 0, max: 1_000_000 })
  @ReadOnlyIf('isExternal')
  creditLimit: number | null = null;

  @Display({ name: 'Wants the newsletter', group: 'Account' })
  newsletter = false;

  @Display({
    name: 'Managed by head office',
    description: 'Once saved, this locks the name, the e-mail address and the credit limit',
    group: 'Account',
  })
  isExternal = false;

  @Display({ group: 'Account' })
  @DataType('MultilineText')
  @Length({ max: 2000 })
  notes = '';

  declare orders?: object[];
}
