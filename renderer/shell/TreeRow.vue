<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { NDropdown } from 'naive-ui';
import { computed, ref } from 'vue';

const props = defineProps<{ label: string; chosen?: boolean; menu?: Record<string, () => unknown> }>();
const emit = defineEmits<{ choose: [event: MouseEvent | KeyboardEvent] }>();
const menuOpen = ref(false);
const options = computed(() => Object.keys(props.menu ?? {}).map((label) => ({ label, key: label })));

/** Up and down move through the rows of the tree. */
function move({ target }: KeyboardEvent, by: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>('[role=treeitem]')];
  rows[rows.indexOf(target as HTMLElement) + by]?.focus();
}
</script>

<template>
  <div
    class="entry"
    :class="{ chosen }"
    role="treeitem"
    tabindex="0"
    :aria-label="label"
    :aria-selected="chosen"
    @click="emit('choose', $event)"
    @keydown.enter.self="emit('choose', $event)"
    @keydown.up.self.prevent="move($event, -1)"
    @keydown.down.self.prevent="move($event, 1)"
    @contextmenu.prevent="menuOpen = true"
  >
    <slot />
    <span class="clipped grow" :title="label">{{ label }}</span>
    <NDropdown
      v-if="options.length"
      v-model:show="menuOpen"
      trigger="click"
      placement="bottom-start"
      :options="options"
      @select="(key: string) => menu?.[key]()"
    >
      <button class="plain more muted" :class="{ menuOpen }" aria-label="More" @click.stop>
        <Ellipsis :size="15" />
      </button>
    </NDropdown>
  </div>
</template>

<style scoped>
.more {
  display: flex;
  opacity: 0;
}
.entry:hover .more,
.more:focus-visible,
.menuOpen {
  opacity: 1;
}
</style>
