import { mysqlBackend } from '../../targets/mysql.js';
import type { OtherAdapter } from '../other-adapter.js';
import { MYSQL_OPT_OUTS } from './lists.js';

export const onMysql: OtherAdapter = { backend: mysqlBackend, optOuts: MYSQL_OPT_OUTS };
