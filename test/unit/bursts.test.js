const { once } = require('node:events');
const http = require('node:http');
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { Bursts } = require('../../nodes/ChaosWebhookTrigger/bursts');
const { SharedRead } = require('../../nodes/ChaosWebhookTrigger/sharedRead');
const { markVerified } = require('../../nodes/ChaosWebhookTrigger/uncheckedRequests');

describe('a shared read', () => {
	test('never serves a caller that came after it began', async () => {
		const shared = new SharedRead();
		let [secret, reads] = ['old', 0];
		const read = () => sleep(20, secret, void reads++);
		const early = [shared.get('a', read), shared.get('a', read)];
		while (reads === 0) await nextTurn();

		secret = 'new';
		const late = [shared.get('a', read), shared.get('a', read)];

		expect([...(await Promise.all([...early, ...late])), reads]).toEqual([
			'old',
			'old',
			'new',
			'new',
			2,
		]);
	});

	test('keeps names apart, and works again after a failure', async () => {
		const shared = new SharedRead();
		const [failed, other] = [
			shared.get('a', () => Promise.reject(new Error('Down'))),
			shared.get('b', async () => 'b'),
		];

		await expect(failed).rejects.toThrow('Down');
		expect([await other, await shared.get('a', async () => 'a')]).toEqual(['b', 'a']);
	});
});

describe('a burst', () => {
	let bursts;
	beforeEach(() => (bursts = new Bursts()));
	const join = (more, quietMs = 20, endsEarly = true) =>
		bursts.join(
			{ quietMs, endsEarly },
			{
				items: [{}],
				bytes: 1,
				isConnected: () => true,
				outcome: Promise.resolve(true),
				...more,
			},
		);
	const sizesOf = async (joining) =>
		(await Promise.all(joining)).flatMap(({ items }) => items?.length ?? []);

	test('ends at 500 alerts, or at 8 MiB', async () => {
		expect(await sizesOf(Array.from({ length: 1100 }, () => join()))).toEqual([500, 500, 100]);
		expect(await sizesOf(Array.from({ length: 3 }, () => join({ bytes: 2 ** 22 })))).toEqual([
			2, 1,
		]);
	});

	test('ends although alerts keep coming', async () => {
		const joining = [join({}, 3000)];
		while ((await Promise.race([joining[0], sleep(200)])) === undefined && joining.length < 100)
			joining.push(join());

		expect(joining.length).toBeLessThan(100);
	});

	describe('after a group that was answered', () => {
		async function answerGroupOf(size) {
			await Promise.all(Array.from({ length: size }, () => join()));
			await nextTurn();
		}
		/** Two alerts, and a third well within the wait. */
		async function sizesOfNext(endsEarly) {
			const next = () => join({}, 400, endsEarly);
			const joining = [next(), next()];
			await sleep(20);
			return await sizesOf([...joining, next()]);
		}

		test('ends as soon as all its senders are back', async () => {
			await answerGroupOf(2);
			expect(await sizesOfNext(true)).toEqual([2, 1]);
		});

		test('waits as always before version 1.4', async () => {
			await answerGroupOf(2);
			expect(await sizesOfNext(false)).toEqual([3]);
		});

		test('waits if that was a lone alert', async () => {
			await answerGroupOf(1);
			expect(await sizesOfNext(true)).toEqual([3]);
		});

		test('waits if that was some time ago', async () => {
			await answerGroupOf(2);
			await sleep(300);
			expect(await sizesOfNext(true)).toEqual([3]);
		});

		test('waits if the senders did not wait for the answer', async () => {
			const unanswered = { outcome: new Promise(() => {}) };
			await Promise.all([join(unanswered), join(unanswered)]);
			expect(await sizesOfNext(true)).toEqual([3]);
		});
	});

	describe('while n8n is slow to hand requests over', () => {
		let server;
		beforeEach(async () => {
			server = http.createServer().listen(0, '127.0.0.1');
			await once(server, 'listening');
		});
		afterEach(() => {
			server.closeAllConnections();
			server.close();
		});

		/** Gives the request as the server has it, before any trigger does. */
		async function arrive(path, hasWholeBody = true) {
			const { port } = server.address();
			const sent = http.request({ host: '127.0.0.1', port, path, method: 'POST', agent: false });
			sent.on('error', () => {}).write('{}');
			if (hasWholeBody) sent.end();
			const [request, response] = await once(server, 'request');
			if (hasWholeBody) await once(request.resume(), 'end');
			return { response, join: () => join({ isAnyUnchecked: markVerified(request) }) };
		}
		async function firstAlert() {
			await (await arrive('/ours')).join();
			return await arrive('/ours');
		}
		/** Whether the group still gathers, long after its wait of 20 ms. */
		const isStillOpen = async (joining) =>
			(await Promise.race([joining, sleep(1000)])) === undefined;

		test('waits for one that came in time', async () => {
			const [first, slow] = [await firstAlert(), await arrive('/ours?attempt=1')];
			const joining = first.join();

			expect(await isStillOpen(joining)).toBe(true);
			expect(await sizesOf([joining, slow.join()])).toEqual([2]);
		});

		test('stops waiting once a forgery is refused, and does not wait for later ones', async () => {
			const [first, forged] = [await firstAlert(), await arrive('/ours')];
			const joining = first.join();
			expect(await isStillOpen(joining)).toBe(true);

			await arrive('/ours');
			forged.response.end();

			expect(await isStillOpen(joining)).toBe(false);
		});

		test.each([
			['to another URL', '/theirs', true],
			['whose body never comes', '/ours', false],
		])('does not wait for one %s', async (_, path, hasWholeBody) => {
			const first = await firstAlert();
			await arrive(path, hasWholeBody);

			expect(await isStillOpen(first.join())).toBe(false);
		});
	});

	test('is not taken for stored when the request that carries it is cut off', async () => {
		const shares = await Promise.all([
			join(),
			join({ outcome: Promise.resolve(false) }),
			join({ isConnected: () => false }),
		]);

		expect(shares.map(({ items }) => items?.length)).toEqual([undefined, 3, undefined]);
		expect(await Promise.all(shares.map(({ isStored }) => isStored))).toEqual([
			false,
			false,
			false,
		]);
	});
});
