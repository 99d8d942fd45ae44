import { Choices, Field, Length, mapOf, ReadOnly, Required } from 'express-editorfor';

class Section {
  @Required() title = 'Starters';
  @Field([String]) @Length({ max: 4 }) dishes = ['Soup', 'Salad'];
}

class Member {
  @ReadOnly() user = '';
  @Choices(['Cook', 'Waiter', 'Manager']) roles: string[] = [];
}

const member = (user: string, ...roles: string[]): Member => Object.assign(new Member(), { user, roles });

export class Restaurant {
  @Field([() => Section]) @Length({ min: 1, max: 3 }) menu = [new Section()];
  @Field(mapOf(Number)) corkage: Record<string, number> = { EUR: 15, CHF: 14 };
  @Field([() => Member], { fixed: true }) staff = [member('day-shift', 'Cook'), member('night-shift', 'Waiter')];
}
