import { sqliteTarget } from '@relset/testing';
import { adapterConformance } from '@relset/testing/conformance';

adapterConformance(sqliteTarget());
