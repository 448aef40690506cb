// All that differs between Watch's versions. Version 1 also lacks the fields that came with 1.1.
export const VERSIONS = [1, 1.1];

export const FROM_1_1 = { '@version': [{ _cnd: { gte: 1.1 } }] };

export interface VersionRules {
	/** Otherwise good news needs only a number's likely readings, so "2,600" is never 2.6. */
	needsEveryReading: boolean;
	/** Otherwise the first run that cannot work fails, and the second tells a person. */
	tellsOfFaultAtOnce: boolean;
	followsText: boolean;
	/** Messages have rounded numbers and the value before, and no field path or advice. */
	writesForPhone: boolean;
}

export function rulesOfVersion(version: number): VersionRules {
	const isNew = version >= 1.1;
	return {
		needsEveryReading: isNew,
		tellsOfFaultAtOnce: isNew,
		followsText: isNew,
		writesForPhone: isNew,
	};
}
