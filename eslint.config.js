import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import importSort from 'eslint-plugin-simple-import-sort';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['.next', 'out', 'dist', 'prisma/generated', 'test-results', 'next-env.d.ts']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { 'import-sort': importSort },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      'import-sort/imports': [
        'error',
        { groups: [['^node:', '^@?\\w', '^@/', '^\\.', '^\\u0000']] },
      ],
    },
  },
  {
    files: ['{app,components,domain,server,simulator}/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':not(ForStatement) > * > VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression:not(:has(> SpreadElement))',
          message: 'Declare each variable on a line of its own.',
        },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['{app,components}/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly' } },
  },
  {
    // The pages take only types from domain/api, so that its schemas stay out of their bundle.
    files: ['{app,components}/**'],
    rules: {
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ group: ['@/domain/api/*'], allowTypeImports: true }] },
      ],
    },
  },
);
