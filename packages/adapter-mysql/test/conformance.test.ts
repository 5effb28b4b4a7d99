import { mysqlTarget } from '@relset/testing';
import { adapterConformance } from '@relset/testing/conformance';
import { describe } from 'vitest';

describe('the MySQL adapter', () => adapterConformance(mysqlTarget()));
