/** In queue mode, workers run the executions, and share no memory with the main process. */
export const isQueueMode = (): boolean => process.env.EXECUTIONS_MODE === 'queue';
