// All that differs between the Outbox's versions.
export const VERSIONS = [1, 1.1];

export interface VersionRules {
	/** Otherwise a message that no node tried counts as sent, with a warning. */
	keepsWhatIsNotTried: boolean;
	/** Whether a listed sender's event that comes in a second time is left out. */
	takesEventsOnce: boolean;
	fitsPhone: boolean;
	tellsOfFailingInbox: boolean;
	/** In version 1, the second output may be n8n's own for errors. */
	hasNotDelivered: boolean;
	/** Those that an Error Trigger brings. */
	leavesOutFailedTries: boolean;
}

export function rulesOfVersion(version: number): VersionRules {
	const isNew = version >= 1.1;
	return {
		keepsWhatIsNotTried: isNew,
		takesEventsOnce: isNew,
		fitsPhone: isNew,
		tellsOfFailingInbox: isNew,
		hasNotDelivered: isNew,
		leavesOutFailedTries: isNew,
	};
}
