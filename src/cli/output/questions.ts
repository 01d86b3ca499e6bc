import type { Question } from '../../tql/model/question.ts';
import { few } from '../../tql/wording.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';

export function questionLines(
  { id, type, columns, trigger, question, options, evidence, response }: Question,
  width: number,
): Line[] {
  return [
    ...hanging(
      [toned('warn', id), '  '],
      [toned('name', few(columns, 5) || `"${trigger}"`), toned('dim', `  ${type}`)],
      width,
    ),
    ...hanging(['  '], [toned('bold', question)], width),
    ...(evidence ? hanging(['  '], [toned('dim', evidence)], width) : []),
    ...options.flatMap((option, index) => hanging([`    ${index + 1}  `], [option], width)),
    ...(response ? hanging(['  answer: '], [toned('good', response)], width) : []),
  ];
}
