/** A library that is loaded when it is first used, so that n8n starts no slower for it. */
export function lazily<Library>(name: string): () => Library {
	let library: Library | undefined;
	// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it at once
	return () => (library ??= require(name) as Library);
}
