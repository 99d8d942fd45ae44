import { AutoComplete, Choices, Display, Field, ReadOnlyIf } from 'express-editorfor';

class Bank {
  @Field() holder = 'Example Bakery';
  @Display({ name: 'IBAN' }) iban = 'CH00 0000 0000 0000 0000 0';
}

export class Contract {
  @Display({ description: 'The stored value decides, so unticking this unlocks nothing in the same post.' })
  isSigned = true;

  @ReadOnlyIf('isSigned') title = 'Flour supply';
  @ReadOnlyIf('isSigned') renewsItself = true;
  @ReadOnlyIf('isSigned') @Choices(['Monthly', 'Yearly']) billing = 'Yearly';
  @ReadOnlyIf('isSigned') @AutoComplete('countries') jurisdiction = 'CH';
  @Field() remark = '';
  @ReadOnlyIf('isSigned') bank = new Bank();
}
