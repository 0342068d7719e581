// One tab at a time may write a project.

/** After a reload, the old page's lock takes a moment to go. */
const PATIENCE_MS = 1500;

/**
 * Resolves to the way to release the lock, or to undefined when another tab holds it. With `takeOver`, that tab
 * loses it instead, and hears so through its own `onLost`.
 */
export function lockProject(id: string, takeOver: boolean, onLost: () => void): Promise<(() => void) | undefined> {
  // Browsers offer locks only to pages from localhost or HTTPS.
  if (!navigator.locks) return Promise.resolve(() => {});
  return new Promise((resolve) => {
    let isHeld = false;
    const options = takeOver ? { steal: true } : { signal: AbortSignal.timeout(PATIENCE_MS) };
    navigator.locks
      .request(`pim-project:${id}`, options, () => {
        isHeld = true;
        return new Promise<void>((release) => resolve(release));
      })
      .catch((error: DOMException) => {
        if (isHeld) onLost();
        // Where storage is blocked, so are locks, and there is nothing to overwrite.
        else resolve(error.name === 'SecurityError' ? () => {} : undefined);
      });
  });
}
