import { locator, searchIn } from '../../shared/host/locator';
import type { Listing } from '../../shared/api/paging';

export const PORTFOLIOS: Listing = { route: 'portfolios.list', field: 'data', pagedBy: 'page' };

export const portfolioId = locator('Portfolio', 'portfolioId', 'searchPortfolios');

export const searchPortfolios = searchIn(PORTFOLIOS);
