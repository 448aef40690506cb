// All that differs between the versions of Alerts Subscription, beyond what 1.1 refuses in every action node.
import { ACTION_VERSIONS } from '../shared/host/itemLoop';

export const VERSIONS = [...ACTION_VERSIONS, 1.2, 1.3];

export const BEFORE_1_2 = { '@version': [{ _cnd: { lt: 1.2 } }] };
export const FROM_1_2 = { '@version': [{ _cnd: { gte: 1.2 } }] };
export const ONLY_1_2 = { '@version': [1.2] };
export const FROM_1_3 = { '@version': [{ _cnd: { gte: 1.3 } }] };

export interface VersionRules {
	/** Create takes lists, and both Create and Update look for an equal subscription. */
	findsExisting: boolean;
	/** Otherwise a doubtful alert, or an update that makes two equal ones, is sent with a warning. */
	refusesDoubts: boolean;
	/** Input items that ask for the same Update, Delete or Get Many give one result. */
	actsOnce: boolean;
	/** Create records what it made, and has Remove Unlisted. */
	keepsRecord: boolean;
}

export function rulesOfVersion(version: number): VersionRules {
	const isNewest = version >= 1.3;
	return {
		findsExisting: version >= 1.2,
		refusesDoubts: isNewest,
		actsOnce: isNewest,
		keepsRecord: isNewest,
	};
}
