import type { Workspace } from '../../workspace/workspace.ts';
import { listRestorePoints, type RestorePoint, writeRestorePoint } from './storage.ts';

const RECENT_POINTS = 10;
const EARLIER_DAYS = 7;
export const RESTORE_INTERVAL_MS = 15 * 60_000;

/** Of points listed newest first, all but the latest few and the last of each of some earlier days. */
export function outdated(points: readonly RestorePoint[]): RestorePoint[] {
  const days = new Set<string>();
  return points.slice(RECENT_POINTS).filter(({ takenAt }) => {
    const day = new Date(takenAt).toDateString();
    const isKept = !days.has(day) && days.size < EARLIER_DAYS;
    if (isKept) days.add(day);
    return !isKept;
  });
}

export async function keepRestorePoint(projectID: string, workspace: Workspace, reason: string): Promise<void> {
  const [point, bytes] = [{ takenAt: Date.now(), reason }, workspace.save()];
  await writeRestorePoint(projectID, point, bytes, outdated([point, ...(await listRestorePoints(projectID))]));
}
