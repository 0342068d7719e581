import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { type Action, formatKeys, runAction } from '../state/actions.ts';

type ButtonLook = 'plain' | 'primary' | 'quiet' | 'danger';

interface ButtonProps extends ComponentProps<'button'> {
  readonly look?: ButtonLook;
  readonly icon?: LucideIcon | undefined;
}

export function Button({ look = 'plain', icon: Icon, className = '', children, ...props }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${look} ${children ? '' : 'icon-only'} ${className}`} {...props}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  ...props
}: ButtonProps & { readonly label: string; readonly icon: LucideIcon }): ReactNode {
  return <Button look="quiet" aria-label={label} title={label} {...props} />;
}

interface ActionButtonProps {
  readonly action: Action;
  readonly look?: ButtonLook;
  /** Shown in place of the title. Null shows only the icon. */
  readonly label?: string | null;
}

/** A button that cannot be used stays reachable, and says why when it is hovered over or pressed. */
export function ActionButton({ action, look = 'quiet', label = action.title }: ActionButtonProps): ReactNode {
  const keys = action.keys?.[0];
  return (
    <Button
      look={look}
      icon={action.icon}
      aria-label={label === null ? action.title : undefined}
      aria-disabled={action.whyNot ? true : undefined}
      title={action.whyNot ?? action.title + (keys ? ` (${formatKeys(keys)})` : '')}
      onClick={() => runAction(action)}
    >
      {label}
    </Button>
  );
}
