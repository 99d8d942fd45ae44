import {
  Check,
  Compare,
  DataType,
  Display,
  Length,
  MustBeTrue,
  Remote,
  type RemoteCheck,
  Required,
} from 'express-editorfor';

/** Given to `createForms({ checks })`. */
export const isUserNameFree: RemoteCheck = async (name: string) =>
  !/^(admin|root)$/i.test(name) || 'Choose another name: this one is taken';

export class Registration {
  @Display({ description: '“admin” and “root” are taken' })
  @Required()
  @Remote('isUserNameFree')
  userName = '';

  @DataType('Password') @Required() @Length({ min: 8 }) password = '';
  @DataType('Password') @Compare('password') passwordAgain = '';

  @Display({ name: 'ISBN of your favourite book' })
  @Check((chain) => chain.isISBN().withMessage('Enter the 10 or 13 digits on the back of the book'))
  isbn = '';

  @Display({ name: 'I accept the terms' }) @MustBeTrue() terms = false;
}
