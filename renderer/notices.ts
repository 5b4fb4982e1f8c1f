/** Passing messages, and questions that must be answered. */
import { createDiscreteApi } from 'naive-ui';
import { failureText, toFailure } from '../core/data/errors';
import { kitTheme } from './theme';

const { message, dialog } = createDiscreteApi(['message', 'dialog'], {
  configProviderProps: kitTheme,
  messageProviderProps: { placement: 'bottom', keepAliveOnHover: true },
});

export function showNotice(text: string): void {
  message.success(text);
}

export function showError(error: unknown): void {
  // Faults of the program itself also go to the console, with their stack.
  if (error instanceof TypeError || error instanceof RangeError) console.error(error);
  message.error(failureText(toFailure(error)), { duration: 10_000, closable: true });
}

export function confirmed(title: string, content: string, action: string): Promise<boolean> {
  return new Promise((resolve) => {
    dialog.warning({
      title,
      content,
      positiveText: action,
      negativeText: 'Keep',
      positiveButtonProps: { type: 'error' },
      transformOrigin: 'center',
      showIcon: false,
      onPositiveClick: () => resolve(true),
      onAfterLeave: () => resolve(false),
    });
  });
}
