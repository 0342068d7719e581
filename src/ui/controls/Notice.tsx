import { CircleAlert, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export const TONE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert } as const;

interface NoticeProps {
  readonly tone?: keyof typeof TONE_ICONS;
  readonly icon?: LucideIcon;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Notice({ tone = 'info', icon: Icon = TONE_ICONS[tone], action, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'note'}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}

/** Stands where there is nothing yet, and says what to do next. */
export function EmptyState({
  icon: Icon,
  title,
  children,
}: {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty-state">
      <Icon aria-hidden />
      <strong>{title}</strong>
      {children}
    </div>
  );
}
