export const ALGORITHMS = ['sha256', 'sha1', 'sha512'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** An HMAC signature in a header. */
export interface Scheme {
	header: string;
	/** By default, SHA-256. */
	algorithm?: Algorithm;
	/** What may stand before the digest. By default, nothing. */
	prefixes?: string[];
	/** The header may hold several signatures, as it does while a secret is changed. */
	isList?: boolean;
	encoding?: 'hex' | 'base64';
	timestamp?: {
		/** Without one, the signature header is a list: t=<time>,v1=<digest>. */
		header?: string;
		/** What is signed. By default, "{timestamp}.{body}". */
		format?: string;
		/** The sender also has versions that sign the body alone. */
		optional?: boolean;
	};
	/** A header that is signed whatever it holds. The format has {header} and {body}. */
	signedHeader?: { name: string; format: string };
	/** Holds the delivery's ID, which is signed before all else, with a full stop after it. */
	idHeader?: string;
	/** The key is the bytes that the secret spells, after any "whsec_". */
	secretIsBase64?: boolean;
}

/** A request that has a scheme's header is judged by that signature alone. */
export interface Authentication {
	schemes: Scheme[];
	/** The secret itself may stand in this header. */
	secretHeader?: string;
	/** The secret itself may be a Bearer token or a Basic password. */
	takesLogin?: boolean;
}
