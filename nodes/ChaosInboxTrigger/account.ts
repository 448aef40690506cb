// Whether a new API key opens the same inbox. Chaos publishes no way to ask whose key it is.
import { createHash } from 'node:crypto';

import { readAccount, type CredentialData } from '../shared/api/account';
import { at, firstText } from '../shared/json';
import { DAY_MS, timesByKey, type AccountSigns, type Cursor, type Login } from './cursor';
import type { Entry } from './inbox';

export type TiedCursor = Cursor & { account: AccountSigns };

const ALERTS_KEPT = 20;

/** 32 bits: enough to notice a change, and far too few to recover a key from. */
const fingerprint = (text: string): string =>
	createHash('sha256').update(`inbox:${text}`).digest('hex').slice(0, 8);

export function loginOf(credential: CredentialData): Login {
	const { baseUrl, authorization } = readAccount(credential);
	return { host: fingerprint(baseUrl), key: fingerprint(authorization) };
}

export const isSameLogin = (a: Login, b: Login): boolean => a.host === b.host && a.key === b.key;

function usersIn(entries: Entry[]): string[] {
	const ids = entries.flatMap(({ alert }) => firstText(at(alert.payload, 'userId')) ?? []);
	return [...new Set(ids)].map(fingerprint);
}

export function signsOf(login: Login, oldestFirst: Entry[]): AccountSigns {
	const newest = oldestFirst.slice(-ALERTS_KEPT);
	return { ...login, users: usersIn(newest), alerts: timesByKey(newest) };
}

/** How far back the inbox must be read for `isAnotherAccount`. */
export const oldestKnownTime = ({ floor, account }: TiedCursor): number =>
	Math.min(floor, ...Object.values(account.alerts).map((time) => time ?? floor));

/** True only on evidence: a wrong yes would lose alerts, and a wrong no only runs old ones. */
export function isAnotherAccount(cursor: TiedCursor, login: Login, inbox: Entry[]): boolean {
	const { account, seen, savedAt } = cursor;
	const hasAlertBefore = (limit: number) => inbox.some(({ time = Infinity }) => time < limit);

	const known = { ...seen, ...account.alerts };
	if (inbox.some(({ key, time = null }) => known[key] === time)) return false;

	// An inbox that was empty cannot hold an alert from before then. The day allows for wrong clocks.
	if (Object.keys(account.alerts).length === 0) return hasAlertBefore(savedAt - DAY_MS);

	// Every known alert is gone. They may have expired or been deleted, so it takes a second sign.
	if (login.host !== account.host) return true;
	const users = usersIn(inbox);
	if (users.length > 0 && account.users.length > 0) {
		return !users.some((user) => account.users.includes(user));
	}
	// Had they expired, older alerts would be gone too.
	return hasAlertBefore(Math.max(...Object.values(account.alerts).map((time) => time ?? 0)));
}
