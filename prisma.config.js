import { defineConfig } from 'prisma/config';

// Only `prisma migrate dev` opens this database. The product migrates its own data folder.
export default defineConfig({ datasource: { url: 'file:./data/ledvogter.db' } });
