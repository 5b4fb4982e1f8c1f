import { onScopeDispose, watchEffect } from 'vue';
import { useDesk } from '../stores/desk';
import type { Exportable } from './exportable';

/** Offers a view's content to the Export command for as long as the view is open. */
export function useExport(offer: () => Exportable | undefined): void {
  const desk = useDesk();
  let offered: Exportable | undefined;
  watchEffect(() => (desk.exportable = offered = offer()));
  onScopeDispose(() => desk.exportable === offered && (desk.exportable = undefined));
}
