/** Whether to run the largest cases too, as `npm run test:full` does. */
export const fullSize = process.env.OSEEN_FULL === '1';
