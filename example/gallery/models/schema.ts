import { Field, Validate, type ValidationIssue } from 'express-editorfor';
import { z } from 'zod';

@Validate(z.object({ guests: z.number().max(8, 'Call us for more than eight guests') }))
export class Booking {
  @Field() guests = 2;
  @Field() arrival = new Date('2027-07-01');
  @Field() departure = new Date('2027-07-08');

  validate(): ValidationIssue[] {
    return this.departure > this.arrival ? [] : [{ path: 'departure', message: 'Choose a day after the arrival' }];
  }
}
