import { alertmanager } from './alertmanager';
import { atstatus } from './atstatus';
import { chaos } from './chaos';
import { coinact } from './coinact';
import { custom } from './custom';
import { fyren } from './fyren';
import { grafana } from './grafana';
import { kaplaix } from './kaplaix';
import { opsknight } from './opsknight';
import { pingara } from './pingara';
import { seenty } from './seenty';
import type { Sender } from './sender';
import { shoreguard } from './shoreguard';
import { standardWebhooks } from './standardWebhooks';

/** In the order of the editor's list. */
export const SENDERS: Sender[] = [
	chaos,
	alertmanager,
	atstatus,
	coinact,
	fyren,
	grafana,
	kaplaix,
	opsknight,
	pingara,
	seenty,
	shoreguard,
	standardWebhooks,
	custom,
];
