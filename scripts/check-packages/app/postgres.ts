import { postgres } from '@relset/adapter-pg';

export const adapter = postgres(process.env.DATABASE_URL!);
