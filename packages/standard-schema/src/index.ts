export { InputError } from './input-error.js';
export { insertSchema, updateSchema } from './table-schema.js';
export type {
  FormInput,
  JsonInput,
  JsonSpelling,
  SchemaOf,
  TableSchema,
  TableSchemaOptions,
} from './types.js';
