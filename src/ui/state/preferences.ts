// What this browser remembers about the screen. None of it is part of a project.
import { create } from 'zustand';
import { persist } from 'zustand/middleware';

export type Theme = 'system' | 'light' | 'dark';

interface Preferences {
  readonly theme: Theme;
  readonly panelSizes: Readonly<Record<string, number>>;
  readonly showsPreview: boolean;
  readonly exportFormat: string;
  /** The current user, by project. */
  readonly users: Readonly<Record<string, number>>;
  /** Reopened on a visit whose address names no project. */
  readonly lastProjectID: string | null;
}

export const usePreferences = create<Preferences>()(
  persist(
    (): Preferences => ({
      theme: 'system',
      panelSizes: {},
      showsPreview: true,
      exportFormat: 'postgis',
      users: {},
      lastProjectID: null,
    }),
    { name: 'pim-studio' },
  ),
);

function applyTheme({ theme }: Preferences): void {
  document.documentElement.dataset.theme = theme;
}

applyTheme(usePreferences.getState());
usePreferences.subscribe(applyTheme);
