const LOCK = /^select get_lock\(('relset turn \d+'),/;

/** A named lock, which the session frees when the transaction ends. */
export function transactionLock(id: number): string {
  return `select get_lock('relset turn ${id}', @@innodb_lock_wait_timeout) as taken, lower(replace(@@transaction_isolation, '-', ' ')) as isolation`;
}

/** The name, as SQL, of the lock that a statement of `transactionLock` takes. */
export function lockNameIn(text: string): string | undefined {
  return LOCK.exec(text)?.[1];
}
