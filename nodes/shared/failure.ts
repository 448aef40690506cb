export interface FailureParts {
	/** How to recover. */
	advice?: string;
	/** The server's own words. */
	said?: string;
	/** The server's own names for the error. */
	named?: { code?: string; type?: string };
	/** The value that the user gave. */
	got?: unknown;
	status?: number;
	retryAfterSeconds?: number;
	/** No complete reply arrived, so the same request may work next time. */
	interrupted?: boolean;
}

/** An expected failure. Foreign text stays out of `message` so that `explain` can clean it. */
export class Failure extends Error {
	/** What a workflow that continues on failure may still want, such as a partial answer. */
	details: Record<string, string | number> = {};

	constructor(
		message: string,
		readonly parts: FailureParts = {},
	) {
		super(message);
	}
}

const QUOTE_LENGTH = 500;

export function redact(text: string, secrets: readonly string[]): string {
	return secrets
		.filter((secret) => secret !== '')
		.flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)])
		.sort((a, b) => b.length - a.length)
		.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
}

function quote(value: unknown, secrets: readonly string[]): string {
	const whole = typeof value === 'object' ? JSON.stringify(value) : String(value);
	// Hide first: a secret cut in two would no longer be found.
	const text = redact(whole, secrets).trim();
	return `"${text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text}"`;
}

/** The text that goes under a failure's message. */
export function explain({ parts }: Failure, secrets: readonly string[]): string {
	return [
		parts.said?.trim() ? `The server said: ${quote(parts.said, secrets)}.` : '',
		...Object.entries(parts.named ?? {}).map(
			([name, value]) => `Its ${name} is ${quote(value, secrets)}.`,
		),
		parts.got === undefined ? '' : `Got ${quote(parts.got, secrets)}.`,
		parts.advice ?? '',
	]
		.filter(Boolean)
		.join(' ');
}

export function messageOf(error: unknown): string {
	return String((error as { message?: unknown } | null)?.message ?? error);
}

export function asFailure(error: unknown): Failure {
	return error instanceof Failure ? error : new Failure(messageOf(error));
}
