// The configuration and the user on whose behalf the screen shows and edits the model.
import { findConfiguration, lockReason } from '../../model/configurations.ts';
import type { Model, Scope } from '../../model/model.ts';
import { type ConfigRef, GOLD_ID, GOLD_USER_ID } from '../../model/rows.ts';
import { FOLLOWING } from '../worker/announcement.ts';
import { usePreferences } from './preferences.ts';
import { useModel, useProject } from './project.ts';
import { navigate, type Route, useRoute } from './route.ts';

/** What the address names may have been deleted or undone, so this falls back to Gold and to the highest version. */
function scopeIn(model: Model, version: string | undefined, config = GOLD_ID): Scope {
  const versionID = model.get('pimVersion', Number(version))?.versionID ?? findConfiguration(model).versionID;
  return model.at({ versionID, configurationID: model.get('pimConfiguration', versionID, config) ? config : GOLD_ID });
}

export function currentScope(): Scope {
  const { version, config } = useRoute.getState();
  return scopeIn(useProject.getState().model, version, config);
}

/** The selected configuration. The component follows every change to the model. */
export function useScope(): Scope {
  return scopeIn(
    useModel(),
    useRoute((route) => route.version),
    useRoute((route) => route.config),
  );
}

/** Why a configuration cannot be edited in this tab, if it cannot. */
export function whyNoEdits(scope: Scope): string | undefined {
  return useProject.getState().isFollowing ? FOLLOWING : lockReason(scope);
}

export function routeAt({ versionID, configurationID }: ConfigRef): Partial<Route> {
  return { version: String(versionID), config: configurationID === GOLD_ID ? undefined : configurationID };
}

export function selectConfiguration(ref: ConfigRef): void {
  navigate(routeAt(ref));
}

export function currentUserID(): number {
  const { model, projectID = '' } = useProject.getState();
  return model.get('pimUser', usePreferences.getState().users[projectID] ?? GOLD_USER_ID)?.userID ?? GOLD_USER_ID;
}

export function useCurrentUserID(): number {
  useModel();
  usePreferences((preferences) => preferences.users);
  return currentUserID();
}

export function setCurrentUser(userID: number): void {
  const { projectID = '' } = useProject.getState();
  usePreferences.setState(({ users }) => ({ users: { ...users, [projectID]: userID } }));
}
