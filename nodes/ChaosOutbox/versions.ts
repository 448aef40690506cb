// All that differs between the Outbox's versions.
export const VERSIONS = [1, 1.1];

export interface VersionRules {
	/** Otherwise a message that no node tried counts as sent, with a warning. */
	keepsWhatIsNotTried: boolean;
	/** Whether a listed sender's event that comes in a second time is left out. */
	takesEventsOnce: boolean;
	fitsPhone: boolean;
}

export function rulesOfVersion(version: number): VersionRules {
	const isNew = version >= 1.1;
	return { keepsWhatIsNotTried: isNew, takesEventsOnce: isNew, fitsPhone: isNew };
}
