import type { Instance } from '../plugins/types.js';
import type { FieldErrors } from './errors.js';
import { Rules } from './rules.js';

export async function runValidation(instance: Instance): Promise<FieldErrors | null> {
  await instance.beforeValidation();
  const rules = new Rules(instance);
  await instance.validate(rules);
  const errors = await rules.finish();
  await instance.afterValidation();
  return errors;
}
