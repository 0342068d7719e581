// What the page notes about a project outside the project's own storage, which may be full.

interface Flag {
  isSet(projectID: string): boolean;
  set(projectID: string, isSet: boolean): void;
}

function flagIn(storage: () => Storage, name: string): Flag {
  const use = <T>(projectID: string, work: (store: Storage, key: string) => T): T | undefined => {
    try {
      return work(storage(), `pim-studio-${name}:${projectID}`);
    } catch {
      // Blocked storage throws even when it is looked at.
      return undefined;
    }
  };
  return {
    isSet: (projectID) => Boolean(use(projectID, (store, key) => store.getItem(key))),
    set: (projectID, isSet) =>
      use(projectID, (store, key) => (isSet ? store.setItem(key, '1') : store.removeItem(key))),
  };
}

/** This tab had the project's lock when it last opened it. */
export const WRITING = flagIn(() => sessionStorage, 'writing');
/** Storage has refused the project's last edits. */
export const REFUSED = flagIn(() => localStorage, 'refused');
