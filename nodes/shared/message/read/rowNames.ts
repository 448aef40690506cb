import { joined } from '../../alerts/wording';
import { endsInOneOf } from '../../input/columnMeanings';
import { isUuid } from '../../input/uuid';
import { firstText, only, type JsonRecord } from '../../json';
import { headerOf } from './records';

const namesACoin = endsInOneOf('symbol', 'coin');

/** From where it is to what it is, such as "Savings", "base" and "USDC debt at Aave". */
export function wordsOfNames(names: JsonRecord): string[] {
	const { isDebt, walletName, ...all } = names;
	const rest = only(all, (name) => !isUuid(all[name]));
	if (firstText(walletName) !== null) rest.wallet = walletName;
	const coin = Object.keys(rest).find(namesACoin);
	const isOfHolding = coin !== undefined && 'isDebt' in names;
	const places = Object.entries(rest).flatMap(([name, value]) => {
		if (name === coin || (isOfHolding && name === 'protocol')) return [];
		// A bare number or "yes" says nothing without its column.
		if (typeof value === 'number') return `${headerOf(name)} ${value}`;
		return value === true ? headerOf(name) : (firstText(value) ?? []);
	});
	const protocol = isOfHolding && firstText(rest.protocol);
	const what = joined(
		' ',
		rest[coin ?? ''],
		isDebt === true && 'debt',
		protocol && `at ${protocol}`,
	);
	const words = what === '' ? places : [...places, what];
	// A UUID says nothing to a person, so its start stands only where there is no other name.
	const uuid = words.length === 0 && firstText(Object.values(all).find(isUuid));
	return uuid ? [`${uuid.slice(0, 8)}…`] : words;
}
