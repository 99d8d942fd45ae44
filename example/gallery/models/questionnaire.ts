import { type Decorator, Display, defineDecorator, Required, ShowIf } from 'express-editorfor';

const IsAsked = ShowIf((_model, { field, request }) => {
  const asked = String(request?.query.questions ?? '1,3').split(',');
  return asked.includes(String(field.additionalValues.questionId));
});

function Question(id: number, text: string): Decorator {
  return defineDecorator((field) => {
    field.additionalValues.questionId = id;
    field.apply(Display({ name: text }), Required(), IsAsked);
  }, Question);
}

export class Questionnaire {
  @Question(1, 'How did you hear of us?') source = '';
  @Question(2, 'What do you order most?') favourite = '';
  @Question(3, 'What should we do better?') wish = '';
}
