// These imports put the code that was written against the release among the type tests.
import './application/archives.js';
import './application/orders.js';
import './program/main.js';
import './scripts/check-program.js';
import './scripts/make-fixtures.js';
import './scripts/store.js';
