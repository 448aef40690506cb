import type { IExecuteFunctions, INodeProperties } from 'n8n-workflow';

import { isNews, withWorkflowLink } from '../shared/host/errorItems';
import { jsonOf } from '../shared/host/itemJson';
import { originsIn } from '../shared/host/origins';
import { inOneLine } from '../shared/host/reportFailure';
import { warnAndLog } from '../shared/host/warnings';
import { asText, isBlank } from '../shared/input/values';
import { at, type Json } from '../shared/json';
import * as fields from './fields';
import type { InputItem } from './rules/input';
import type { Settings } from './settings';

export interface Addressed extends InputItem {
	/** Its place in the input. */
	item: number;
}

/** Each input item, once for each of its recipients. A broken expression loses no item. */
export function addressedInput(context: IExecuteFunctions, settings: Settings): Addressed[] {
	const { fixedTo, channel, leavesOutFailedTries } = settings;
	const saved = context.getNode().parameters[fields.options.name] as Json;
	const problems = new Set<string>();
	function textsOf({ name, displayName }: INodeProperties, item: number): string[] {
		if (isBlank(at(saved, name))) return [];
		try {
			const value = context.getNodeParameter(`${fields.options.name}.${name}`, item, '');
			const values = [value].flat().filter((each) => !isBlank(each));
			return [...new Set(values.map((each) => asText(each, displayName)))];
		} catch (error) {
			problems.add(`An item goes on without '${displayName}'. ${inOneLine(error, [])}`);
			return [];
		}
	}
	const originOf = originsIn(context);
	const addressed = context.getInputData().flatMap((input, item) => {
		const asItCame = jsonOf(input);
		if (leavesOutFailedTries && !isNews(context, asItCame)) return [];
		const json = channel === 'items' ? asItCame : withWorkflowLink(context, asItCame);
		const recipients = textsOf(fields.to, item);
		const title = textsOf(fields.title, item).join(', ') || null;
		return (recipients.length > 0 ? recipients : [null]).map((to) => ({
			item,
			json,
			origin: originOf(json),
			address: { to, title, isToFixed: fixedTo !== null },
		}));
	});
	for (const problem of [...problems].slice(0, 3)) warnAndLog(context, problem);
	return addressed;
}
