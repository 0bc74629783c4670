// Holds the layout of docs/architecture.md. In each list, a folder may import only those after it.
const ORDER = {
  '': ['app', 'components', 'server', 'simulator', 'domain'],
  'components/': [
    ...[
      'desk',
      'demo',
      'gateways',
      'admin',
      'map',
      'alarms',
      'faults',
      'commands',
      'log',
      'trains',
      'events',
    ],
    ...['timing', 'gate', 'filters', 'crossing', 'page', 'data', 'ui'],
  ],
  'server/': [
    ...[
      'cli',
      'demo',
      '.',
      'http',
      'notifications',
      'standby',
      'housekeeping',
      'trains',
      'imports',
      'accounts',
    ],
    ...['field', 'monitor', 'journal', 'store', 'files', 'host'],
  ],
  'server/http/': ['routes', '.'],
  'server/field/': ['.', 'drivers', 'brokers'],
  'server/field/drivers/': ['native', 'contacts', 'sparkplug', 'modbus', 'iec104', '.'],
  'server/store/': ['.', 'queries', 'engines'],
  'server/files/': ['register', 'rules', 'timetable', 'evidence', 'export', 'map', 'text'],
  'domain/': [
    'words',
    ...[
      'views',
      'api',
      'availability',
      'supervision',
      'inspection',
      'design',
      'timetable',
      'planning',
    ],
    ...['rulebook', 'events', 'crossing', 'basics'],
  ],
  'domain/supervision/': ['.', 'ingest', 'rules', 'state'],
  'domain/crossing/': ['gateways', '.'],
};

/** `.` stands for the files that lie directly in the parent. */
const pathOf = (parent, folder) => (folder === '.' ? `^${parent}[^/]+$` : `^${parent}${folder}/`);

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const upward = Object.entries(ORDER).flatMap(([parent, folders]) => {
  const paths = folders.map((folder) => pathOf(parent, folder));
  const above = paths
    .slice(1)
    .map((path, index) =>
      forbid('imports-point-down', { path }, { path: paths.slice(0, index + 1) }),
    );
  const unlisted = forbid('folder-has-no-place', {}, { path: `^${parent}`, pathNot: paths });
  return parent ? [...above, unlisted] : above;
});

export default {
  forbidden: [
    ...upward,
    forbid('no-circle', {}, { circular: true }),
    { ...forbid('no-circle-of-folders', {}, { circular: true }), scope: 'folder' },
    forbid(
      'pages-reach-the-server-by-the-api',
      { path: '^(app|components)/' },
      { path: '^(server|simulator)/' },
    ),
    forbid('domain-is-pure', { path: '^domain/' }, { dependencyTypes: ['core'] }),
    forbid(
      'ui-knows-no-railway',
      { path: '^components/ui/' },
      { path: '^domain/', pathNot: '^domain/basics/' },
    ),
    forbid(
      'simulator-shares-no-rule',
      { path: '^simulator/' },
      { path: '^domain/', pathNot: '^domain/(basics/|crossing/(?!interlocks|protection))' },
    ),
  ],
  options: {
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(prisma|node_modules)/' },
  },
};
