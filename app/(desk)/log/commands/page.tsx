'use client';

import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandSteps } from '@/components/commands/command-progress';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { Page } from '@/components/page/page';
import { PagedTable } from '@/components/page/paged-list';
import { useTranslate } from '@/components/ui/language';
import { describeCause } from '@/domain/words/causes';
import { COMMAND_NAMES, COMMAND_STATE_NAMES } from '@/domain/words/commands';

export default function CommandsPage(): ReactNode {
  const t = useTranslate();
  return (
    <Page
      title={t('Ordrer', 'Commands')}
      lead={t(
        'Hver ordre med sine trin, også de afviste.',
        'Each command with its steps, the refused ones too.',
      )}
    >
      <Filters>
        <CrossingFilter />
      </Filters>
      <PagedTable
        path="/commands"
        query={{ crossing: useFilters().crossing }}
        refreshMs={2000}
        emptyIcon={ListChecks}
        empty={t('Der er ikke givet nogen ordre', 'No command has been given')}
        columns={[
          t('Overkørsel', 'Crossing'),
          t('Ordre', 'Command'),
          t('Udfald', 'Outcome'),
          t('Trin', 'Steps'),
        ]}
      >
        {(command) => (
          <tr key={command.id}>
            <td>
              <CrossingLink id={command.crossing} />
            </td>
            <td className="max-w-sm wrap-anywhere">
              <p className="font-semibold">{t(...COMMAND_NAMES[command.type])}</p>
              {command.user}: {command.reason}
            </td>
            <td>
              <p className="font-semibold">{t(...COMMAND_STATE_NAMES[command.state])}</p>
              {command.cause && describeCause(command.cause, t)}
            </td>
            <td>
              <CommandSteps command={command} />
            </td>
          </tr>
        )}
      </PagedTable>
    </Page>
  );
}
