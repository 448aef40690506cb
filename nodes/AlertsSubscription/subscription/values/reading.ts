import type { Item } from '../../../shared/host/itemLoop';
import { Checks } from '../../../shared/input/checks';
import type { DecimalMark } from '../../../shared/input/figure';
import type { ListStyle } from '../../../shared/input/listNumbers';
import { rulesOfVersion } from '../../versions';

/** How the values of an alert are read, in the form and in a list alike. */
export interface Reading extends ListStyle {
	/** From the option. */
	chosenMark?: DecimalMark;
	/** Otherwise `doubt` only warns. */
	refusesDoubts: boolean;
}

export const readingOfForm = ({ checks, run }: Pick<Item, 'checks' | 'run'>): Reading => ({
	checks,
	refusesDoubts: rulesOfVersion(run.version).refusesDoubts,
	hasSemicolons: false,
	remedy: 'Write thousands with no mark, as in 3000, and decimals with no last zero, as in 1.25.',
});

export const doubt = (
	{ checks, refusesDoubts }: Reading,
	...words: Parameters<Checks['doubt']>
): void => new Checks(refusesDoubts, checks.warn).doubt(...words);

/** Reads one alert, and gives the warnings about it too. They still show above the output. */
export function withWarnings<T>(
	reading: Reading,
	read: (reading: Reading) => T,
): { alert: T; warnings: string[] } {
	const warnings: string[] = [];
	const checks = new Checks(reading.checks.isStrict, (warning) => {
		warnings.push(warning);
		reading.checks.warn(warning);
	});
	return { alert: read({ ...reading, checks }), warnings };
}
