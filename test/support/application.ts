import {
  AutoComplete,
  Compare,
  DataType,
  Display,
  Email,
  Field,
  Integer,
  Key,
  Required,
  ShowIf,
  Upload,
  Wizard,
} from 'express-editorfor';

export class Job {
  @Key() id = 0;
  @Required() employer = '';
}

/** A wizard with a password, an autocomplete, a file and rows in its early steps, and a step that may be skipped. */
@Wizard()
export class Application {
  @Display({ group: 'Account' }) @Required() @Email() email = '';
  @Display({ group: 'Account' }) @Required() @DataType('Password') password = '';
  @Display({ group: 'Account' }) @DataType('Password') @Compare('password') repeat = '';
  @Display({ group: 'Account' }) @AutoComplete('countries') country = '';
  @Display({ group: 'Account' }) @Upload() letter: File | null = null;
  @Display({ group: 'Account' }) hasWorked = true;

  @Display({ group: 'Work' }) @ShowIf('hasWorked') @Field(Number) @Integer() years: number | null = null;
  @Display({ group: 'Work' }) @ShowIf('hasWorked') @Field([() => Job]) jobs: Job[] = [];

  @Display({ group: 'Wishes' }) @Required() role = '';
}
