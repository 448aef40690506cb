import type { Resource } from '../../shared/host/operations';
import { getHoldings } from './getHoldings';

export const wallet: Resource = { name: 'Wallet', value: 'wallet', operations: [getHoldings] };
