import { readAccount } from '../../../shared/api/account';
import type { ChaosClient } from '../../../shared/api/client';
import { fingerprintOf } from '../existing/differences';

export function loginOf({ credential }: ChaosClient): { host: string; key: string } {
	const { baseUrl, authorization } = readAccount(credential);
	return { host: fingerprintOf(baseUrl), key: fingerprintOf(authorization) };
}
