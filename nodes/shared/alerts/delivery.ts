export interface Delivery {
	/** Every value of each header, under its lower-case name. */
	headers: Record<string, string[] | undefined>;
	body: Buffer;
}

/** The reason is for the log. It never repeats what the caller sent. */
export type Verdict = { ok: true; signedId?: string } | { ok: false; reason: string };

export const ACCEPTED: Verdict = { ok: true };

export const refused = (reason: string): Verdict => ({ ok: false, reason });

export function valuesOf({ headers }: Delivery, name: string): string[] {
	const key = name.toLowerCase();
	return (Object.hasOwn(headers, key) && headers[key]) || [];
}
