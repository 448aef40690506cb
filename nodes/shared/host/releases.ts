// What differs between the releases of n8n, from 1.123 to 2.40. What it does not document is in internals/.
// Its `sleep` ignores a signal before 2.34, so a lint rule keeps the code on Node's own.
import type { IExecuteFunctions, NodeExecutionHint } from 'n8n-workflow';

import { lazily } from '../lazy';

type Context = Partial<IExecuteFunctions> & Pick<IExecuteFunctions, 'getNode'>;

const hostLibrary = lazily<{ version: string }>('n8n-workflow/package.json');

/** A newer agent runs a tool like any node, so only the type's name gives it away. */
export const runsAsTool = (context: Context): boolean => context.getNode().type.endsWith('Tool');

/** Where an older agent calls the node, there may be no hints. */
export function addHint(
	context: Context,
	text: string,
	type: NodeExecutionHint['type'],
	location: NodeExecutionHint['location'] = 'outputPane',
): void {
	// The editor shows a hint as HTML, and one may quote a token's name.
	const message = text.replace(/<(?=[a-z/!?])/gi, '&lt;').replaceAll('\n', '<br>');
	context.addExecutionHints?.({ message, type, location });
}

/** Every release up to 2.40 shows its number, so one that does not is a later one. */
export function isReleaseFrom(release: string): boolean {
	try {
		return hostLibrary().version.localeCompare(release, 'en', { numeric: true }) >= 0;
	} catch {
		return true;
	}
}

/** The newest that the tests run in, or a later one. */
export const isCurrentRelease = (): boolean => isReleaseFrom('2.40');

/**
 * When a node saves a value in a credential, 1.123 also replaces the credential's expressions with
 * their results. 2.40 does not, and the releases between are not trusted.
 */
export const keepsCredentialExpressions = (): boolean => isReleaseFrom('2.40');

export const isTestInEditor = (context: Pick<IExecuteFunctions, 'getMode'>): boolean =>
	['manual', 'evaluation'].includes(context.getMode());
