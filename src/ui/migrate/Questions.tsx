import { CircleCheck, WandSparkles } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { messageOf } from '../../errors.ts';
import type { Question } from '../../migrate/questions.ts';
import type { Command } from '../../model/commands.ts';
import type { MigrationRule } from '../../model/edits/migration-rules.ts';
import { count } from '../../wording.ts';
import { ActionButton, Button } from '../controls/Button.tsx';
import { Notice } from '../controls/Notice.tsx';
import { type Action, useActions } from '../state/actions.ts';
import { edit } from '../state/edit.ts';
import type { Ends } from '../worker/migrate-session.ts';

const PAGE = 50;
const TYPED = 'typed';

export function saving({ from, to }: Ends, rule: MigrationRule): Command {
  return { type: 'addMigrationRule', at: to, from, rule };
}

function QuestionForm({ ends, question }: { readonly ends: Ends; readonly question: Question }): ReactNode {
  const { path, text, answers, suggestion, withValue } = question;
  const [choice, setChoice] = useState<string>();
  const [typed, setTyped] = useState('');
  const [error, setError] = useState<string>();
  const chosen = choice ?? suggestion?.label ?? (withValue ? TYPED : '');
  const rule =
    chosen === TYPED
      ? withValue && typed !== '' && { ...withValue, targetValue: typed }
      : answers.find(({ label }) => label === chosen)?.rule;
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (rule) edit(saving(ends, rule)).catch((cause: unknown) => setError(messageOf(cause)));
  };
  return (
    <form
      className="question"
      aria-label={`${path.join('.')}: ${text}`}
      onSubmit={submit}
      onInput={() => setError(undefined)}
    >
      <p>
        <strong>{path.join('.')}</strong>
        <br />
        {text}
      </p>
      <div className="row">
        <select
          className="input"
          aria-label="Answer"
          value={chosen}
          onChange={(event) => setChoice(event.target.value)}
        >
          {withValue ? <option value={TYPED}>This value:</option> : <option value="">Choose…</option>}
          {answers.map(({ label }) => (
            <option key={label} value={label}>
              {label === suggestion?.label ? `${label} (suggested)` : label}
            </option>
          ))}
        </select>
        {chosen === TYPED && (
          <input
            className="input"
            aria-label="Value"
            aria-invalid={error !== undefined}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
        )}
        <Button type="submit" disabled={!rule}>
          Save
        </Button>
      </div>
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
    </form>
  );
}

export function Questions({
  ends,
  questions,
}: {
  readonly ends: Ends;
  readonly questions: readonly Question[];
}): ReactNode {
  const [shown, setShown] = useState(PAGE);
  const suggested = questions.flatMap(({ suggestion }) => suggestion?.rule ?? []);
  const accept: Action | false = suggested.length > 0 && {
    title: `Accept ${count(suggested.length, 'suggestion')}`,
    icon: WandSparkles,
    run: () =>
      edit({
        type: 'batch',
        label: 'Accept the suggested migration rules',
        commands: suggested.map((rule) => saving(ends, rule)),
      }),
  };
  useActions([accept]);
  return (
    <section className="scroll" aria-label="Questions">
      <div className="toolbar">
        <h2>Questions</h2>
        <span className="count grow">{questions.length > 0 && questions.length.toLocaleString('en')}</span>
        {accept && <ActionButton action={accept} look="plain" />}
      </div>
      {questions.length === 0 ? (
        <Notice icon={CircleCheck}>Nothing to ask. Every feature type, attribute and list value has its way.</Notice>
      ) : (
        <small>Renames follow by themselves. These do not: until you answer, such data is kept in orphan tables.</small>
      )}
      {questions.slice(0, shown).map((question) => (
        <QuestionForm key={question.id} ends={ends} question={question} />
      ))}
      {questions.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show more</Button>}
    </section>
  );
}
