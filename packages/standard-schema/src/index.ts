export { insertSchema, updateSchema } from './table-schema.js';
export type {
  FormInput,
  JsonInput,
  JsonSpelling,
  SchemaOf,
  TableSchema,
  TableSchemaOptions,
} from './types.js';
