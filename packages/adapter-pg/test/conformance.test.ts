import { postgresTarget } from '@relset/testing';
import { adapterConformance } from '@relset/testing/conformance';
import { describe } from 'vitest';

describe('the PostgreSQL adapter', () => adapterConformance(postgresTarget()));
