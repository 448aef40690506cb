import type { Listing } from '../../shared/api/paging';
import { locator, searchIn } from '../../shared/host/locator';

export const REPORTS: Listing = { route: 'discovery.list', field: 'data', pagedBy: 'page' };

export const reportId = locator('Research Report', 'reportId', 'searchReports');

export const searchReports = searchIn(REPORTS);
