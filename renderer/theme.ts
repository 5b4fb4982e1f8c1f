import type { ConfigProviderProps, GlobalThemeOverrides } from 'naive-ui';
import { darkTheme } from 'naive-ui';
import { computed, ref } from 'vue';
import type { Settings } from '../core/api/engine';
import { DARK, LIGHT } from '../core/figure/painter';

export const FONT = "'Inter Variable', system-ui, sans-serif";

const system = window.matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = ref(system.matches);
system.addEventListener('change', () => (systemIsDark.value = system.matches));

export const chosenTheme = ref<Settings['theme']>('system');
export const isDark = computed(() =>
  chosenTheme.value === 'system' ? systemIsDark.value : chosenTheme.value === 'dark',
);
export const figureTheme = computed(() => (isDark.value ? DARK : LIGHT));

/** The component kit, in the colours of style.css and a step denser than its default. */
export const kitTheme = computed((): ConfigProviderProps => {
  const [primaryColor, hover] = isDark.value ? ['#5ab4ee', '#7cc5f3'] : ['#0b6fb0', '#2383c2'];
  const themeOverrides: GlobalThemeOverrides = {
    common: {
      fontFamily: FONT,
      fontSize: '13px',
      fontSizeSmall: '13px',
      fontSizeMedium: '13px',
      heightMedium: '28px',
      heightSmall: '26px',
      borderRadius: '4px',
      primaryColor,
      primaryColorHover: hover,
      primaryColorPressed: primaryColor,
      primaryColorSuppl: hover,
      bodyColor: figureTheme.value.paper,
      textColor2: figureTheme.value.ink,
      placeholderColor: isDark.value ? '#7d8591' : '#8b929e',
      ...(isDark.value && { modalColor: '#1e2126', popoverColor: '#2a2e35' }),
    },
    Button: { paddingMedium: '0 10px' },
    Card: { titleFontSizeSmall: '15px', titleFontWeight: '600' },
  };
  return { theme: isDark.value ? darkTheme : null, themeOverrides };
});
