// What differs between the node's versions, beside the checks that version 1 only warns of.
import { ACTION_VERSIONS } from '../shared/host/itemLoop';

export const VERSIONS = [...ACTION_VERSIONS, 1.2];

/** Before 1.2, a row has its table's title and the answer's words only where it would mislead without. */
export const rowsSayAll = (version: number): boolean => version >= 1.2;
