export async function chooseCrossing(within, typed) {
  const field = within.getByRole('combobox', { name: 'Overkørsel', exact: true });
  await field.fill(typed);
  await field.press('Enter');
}
