import type { Listing } from '../api/paging';
import { locator, searchIn } from './locator';

export const PORTFOLIOS: Listing = { route: 'portfolios.list', field: 'data', pagedBy: 'page' };

export const portfolioId = locator('Portfolio', 'portfolioId', 'searchPortfolios');

export const searchPortfolios = searchIn(PORTFOLIOS);
