import { type ReactNode, useState } from 'react';
import type { DateOrder, DateOrderQuestion } from '../../formats/text/dates.ts';
import { FormDialog } from '../controls/Dialog.tsx';
import { RadioField } from '../controls/Fields.tsx';

interface DateOrderDialogProps {
  readonly question: DateOrderQuestion;
  /** It must open the dialog that follows, or this one closes. */
  readonly onAnswer: (order: DateOrder) => unknown;
}

const ORDERS = [
  { value: 'dmy', label: 'Day first' },
  { value: 'mdy', label: 'Month first' },
] as const;

const IN_WORDS = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

/** Shows the same dates read both ways. Neither is chosen, so that Enter cannot guess. */
export function DateOrderDialog({ question: { file, dates }, onAnswer }: DateOrderDialogProps): ReactNode {
  const [order, setOrder] = useState<DateOrder | ''>('');
  const options = ORDERS.map(({ value, label }) => ({
    value,
    label,
    detail: dates.map((date) => `${date.text} is ${IN_WORDS.format(new Date(date[value].slice(0, 10)))}`).join('\n'),
  }));
  return (
    <FormDialog
      title="Is the day or the month first?"
      size="medium"
      submitLabel="Continue"
      canSubmit={order !== ''}
      onSubmit={() => order && onAnswer(order)}
    >
      <div className="readings">
        <RadioField<DateOrder | ''>
          label={`${file} has dates that can be read in two ways.`}
          value={order}
          onChange={setOrder}
          options={options}
        />
      </div>
    </FormDialog>
  );
}
