// Labelled inputs for dialogs.
import { type ComponentProps, type ReactNode, useId } from 'react';

interface LabelProps {
  readonly label: string;
  readonly hint?: ReactNode;
}

function Labelled({
  label,
  hint,
  children,
}: LabelProps & {
  readonly children: (props: { id: string; 'aria-describedby': string | undefined }) => ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface ValueProps<T> extends LabelProps {
  readonly value: T;
  readonly onChange: (value: T) => void;
}

export function TextField({
  label,
  hint,
  onChange,
  ...input
}: ValueProps<string> & Omit<ComponentProps<'input'>, 'value' | 'onChange'>): ReactNode {
  return (
    <Labelled label={label} hint={hint}>
      {(props) => (
        <input
          className="input"
          autoComplete="off"
          spellCheck={false}
          {...props}
          {...input}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Labelled>
  );
}

export interface Option<T extends string = string> {
  readonly value: T;
  readonly label: string;
  readonly detail?: string | null | undefined;
}

export function SelectField<T extends string>({
  label,
  hint,
  value,
  onChange,
  options,
}: ValueProps<T> & { readonly options: readonly Option<T>[] }): ReactNode {
  return (
    <Labelled label={label} hint={hint}>
      {(props) => (
        <select
          className="input"
          data-clean
          {...props}
          value={value}
          onChange={(event) => onChange(event.target.value as T)}
        >
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function CheckField({ label, hint, value, onChange }: ValueProps<boolean>): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function RadioField<T extends string>({
  label,
  value,
  onChange,
  options,
}: ValueProps<T> & { readonly options: readonly Option<T>[] }): ReactNode {
  const name = useId();
  return (
    <fieldset className="field radios">
      <legend>{label}</legend>
      {options.map((option) => (
        <label key={option.value} className="check">
          <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
          <span>
            {option.label}
            {option.detail && <small>{option.detail}</small>}
          </span>
        </label>
      ))}
    </fieldset>
  );
}
